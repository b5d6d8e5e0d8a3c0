/** The text from its first word on, which is what tells one format from another. */
export function skipComments(text: string): string {
  const blankOrComment = /\s+|(?:\/\/|#).*|\/\*[^]*?\*\//y;
  let start = 0;
  while (blankOrComment.test(text)) start = blankOrComment.lastIndex;
  return text.slice(start);
}
