// Runs a job in an engine from npm: node engines.mjs INSTALL_FOLDER ENGINE JOB
// The job is SQL, or JSON for Polars. engines.py writes it.
import { createRequire } from "node:module";

const [folder, engine, job] = process.argv.slice(2);
const require = createRequire(`${folder}/`);

async function duckdb() {
  const instance = await require("@duckdb/node-api").DuckDBInstance.create(":memory:");
  await (await instance.connect()).run(job);
}

function clickhouse() {
  require("chdb").query(job, "CSV");
}

async function polars() {
  const pl = require("nodejs-polars");
  const { tables, on, order, unique, limit } = JSON.parse(job);
  const [first, second] = tables.map(({ path, separator, header, columns }) => {
    const types = { int: pl.Int32, money: pl.Float64, date: pl.Date, text: pl.Utf8 };
    const schema = Object.fromEntries(columns.map(([name, type]) => [name, types[type]]));
    return pl.scanCSV(path, { sep: separator, hasHeader: header, schema });
  });
  let frame = second ? first.join(second, { on }) : first;
  if (unique) frame = frame.unique({ keep: "any", maintainOrder: false });
  if (order.length > 0) {
    frame = frame.sort(order.map(([name]) => name), order.map(([, descending]) => descending));
  }
  if (limit) frame = frame.limit(limit);
  const { separator, header } = tables[0];
  const options = { separator, includeHeader: header, maintainOrder: order.length > 0 };
  await frame.sinkCSV("out", options).collect({ streaming: true });
}

await { duckdb, clickhouse, polars }[engine]();
