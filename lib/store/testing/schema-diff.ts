import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';

const CHAR_OID = 18;
const TEXT_OID = 25;

const bindingsPath = createRequire(import.meta.url).resolve(
  '@prisma/schema-engine-wasm/schema_engine_bg',
);
const { instance } = await WebAssembly.instantiate(
  await readFile(bindingsPath.replace(/js$/, 'wasm')),
  { './schema_engine_bg.js': bindings },
);
bindings.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

/** The engine reads catalog columns of the type "char", which the adapter does not know. */
function teachCharType(adapter) {
  const performIO = adapter.performIO.bind(adapter);
  const queryRaw = adapter.queryRaw;
  adapter.queryRaw = async (query) => {
    const result = await performIO(query);
    const isChar = result.fields.map((field) => field.dataTypeID === CHAR_OID);
    result.fields.forEach((field, index) => isChar[index] && (field.dataTypeID = TEXT_OID));
    const answer = await queryRaw.call({ performIO: () => result }, query);
    isChar.forEach((char, index) => char && (answer.columnTypes[index] = ColumnTypeEnum.Character));
    return answer;
  };
  return adapter;
}

/** The SQL that would bring the database to the schema, by Prisma's own engine. */
export async function diffAgainstSchema(pool, schema: string) {
  const factory = new PrismaPg(pool);
  const connect = factory.connect.bind(factory);
  factory.connect = async () => teachCharType(await connect());
  const engine = await bindings.SchemaEngine.new(
    { datamodels: [['schema.prisma', schema]] },
    () => {},
    bindMigrationAwareSqlAdapterFactory(factory),
  );
  const files = [{ path: 'schema.prisma', content: schema }];
  const { stdout } = await engine.diff({
    from: { tag: 'schemaDatasource', files, configDir: '.' },
    to: { tag: 'schemaDatamodel', files },
    script: true,
    exitCode: null,
    filters: { externalTables: [], externalEnums: [] },
  });
  return stdout.replace(/^--.*$/gm, '').trim();
}
