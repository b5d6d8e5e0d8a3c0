// Makes the tap device $DEVICE. Bring it up, and add it to the node's bridge as port 65000.
// The handlers seen.count and dropped.count count frames.
define($DEVICE click65000);
in :: FromHost($DEVICE, MTU 65535);
out :: ToHost($DEVICE);
seen :: Counter;
dropped :: Counter;
tagged :: Classifier(12/8100);
frame :: Classifier(16/8100,
  16/88a8,
  16/0800,
  -);
header :: CheckIPHeader(CHECKSUM false);
elementclass ToPayload {
  input -> protocol :: Classifier(6/0000%1fff 9/06, 6/0000%1fff 9/11, 6/0000%1fff 9/01, -);
  protocol[0] -> StripIPHeader -> tcp :: Classifier(12/5?, 12/6?, 12/7?, 12/8?, 12/9?, 12/a?, 12/b?, 12/c?, 12/d?, 12/e?, 12/f?, -);
  tcp[0] -> Strip(20) -> output;
  tcp[1] -> Strip(24) -> output;
  tcp[2] -> Strip(28) -> output;
  tcp[3] -> Strip(32) -> output;
  tcp[4] -> Strip(36) -> output;
  tcp[5] -> Strip(40) -> output;
  tcp[6] -> Strip(44) -> output;
  tcp[7] -> Strip(48) -> output;
  tcp[8] -> Strip(52) -> output;
  tcp[9] -> Strip(56) -> output;
  tcp[10] -> Strip(60) -> output;
  tcp[11] -> output;
  protocol[1], protocol[2] -> StripIPHeader -> Strip(8) -> output;
  protocol[3] -> StripIPHeader -> output;
}
rule :: Queue;
again :: Queue;
turn :: PrioSched;
resume :: LinearIPLookup(0.0.0.1/32 0,
  0.0.0.2/32 1);
search0 :: ToPayload;
search0_found :: StripToNetworkHeader;
search0_left :: CheckLength(1);
search0_at :: Classifier(0/61,
  0/62,
  0/63,
  0/64,
  0/65,
  0/66,
  0/67,
  0/68,
  0/69,
  0/6a,
  0/6b,
  0/6c,
  0/6d,
  0/6e,
  0/6f,
  0/70,
  0/71,
  -);
rule0 :: IPClassifier(src net 10.1.0.0 mask 255.255.0.0,
  ip proto 6 and dst tcp port & 65532 == 136,
  -);
rule1 :: Null;
passed :: Unstrip(18);
elementclass SetSourcePrefix {
  $bytes |
  input -> GetIPAddress(IP src) -> Unstrip(4) -> StoreIPAddress(0) -> StoreData(0, $bytes)
    -> GetIPAddress(0) -> Strip(4) -> StoreIPAddress(src) -> output;
}
nat :: IPClassifier(dst net 100.64.0.0/10,
  src net 10.0.0.1/32,
  src net 10.2.0.0/24,
  src net 10.2.1.0/24,
  -);

in -> tagged -> seen -> Print(seen, MAXLENGTH 64, TIMESTAMP true) -> frame;
dropped -> Discard;
frame[0] -> dropped;
frame[1] -> dropped;
frame[2] -> Strip(18) -> header;
frame[3] -> dropped;
header[0] -> rule;
header[1] -> dropped;
again -> [0]turn;
rule[0] -> SetIPAddress(0.0.0.1) -> [1]turn;
rule[1] -> dropped;
turn -> Unqueue(BURST 64) -> resume;
resume[0] -> rule0;
resume[1] -> search0_at;
search0 -> SetIPAddress(0.0.0.2) -> again;
search0_at[0] -> search0_found;
search0_at[1] -> search0_found;
search0_at[2] -> search0_found;
search0_at[3] -> search0_found;
search0_at[4] -> search0_found;
search0_at[5] -> search0_found;
search0_at[6] -> search0_found;
search0_at[7] -> search0_found;
search0_at[8] -> search0_found;
search0_at[9] -> search0_found;
search0_at[10] -> search0_found;
search0_at[11] -> search0_found;
search0_at[12] -> search0_found;
search0_at[13] -> search0_found;
search0_at[14] -> search0_found;
search0_at[15] -> search0_found;
search0_at[16] -> search0_found;
search0_at[17] -> search0_left;
search0_found -> dropped;
search0_left[0] -> StripToNetworkHeader -> passed;
search0_left[1] -> Strip(1) -> again;
rule0[0] -> passed;
rule0[1] -> dropped;
rule0[2] -> rule1;
rule1 -> search0;
passed -> SetIPDSCP(46) -> nat;
nat[0] -> out;
nat[1] -> StoreIPAddress(100.64.0.1, src) -> out;
nat[2] -> SetSourcePrefix(\<644002>) -> out;
nat[3] -> SetSourcePrefix(\<644003>) -> out;
nat[4] -> out;
