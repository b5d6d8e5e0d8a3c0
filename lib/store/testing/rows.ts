import { connect } from '../connection';

export async function query(url, sql, values?) {
  const client = await connect(url);
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/** Each table's rows in a fixed order, read with none of the backup's code. */
export async function dumpRows(url, tables?) {
  const client = await connect(url);
  try {
    const found = await client.query(`SELECT tablename FROM pg_tables
      WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'`);
    const dump = {};
    for (const table of tables ?? found.rows.map(({ tablename }) => tablename)) {
      const order = `ORDER BY t::text COLLATE "C"`;
      dump[table] = (await client.query(`SELECT * FROM "${table}" t ${order}`)).rows;
    }
    return dump;
  } finally {
    await client.end();
  }
}
