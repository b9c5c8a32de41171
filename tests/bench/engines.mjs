// Runs a job in an engine from npm: node engines.mjs INSTALL_FOLDER ENGINE [JOB]
// The job is SQL, or JSON for Polars. engines.py writes it. Without one, the engine only starts.
import { createRequire } from "node:module";

const [folder, engine, job] = process.argv.slice(2);
const require = createRequire(`${folder}/`);

async function duckdb() {
  const instance = await require("@duckdb/node-api").DuckDBInstance.create(":memory:");
  await (await instance.connect()).run(job ?? "SELECT 1");
}

function clickhouse() {
  require("chdb").query(job ?? "SELECT 1", "CSV");
}

async function polars() {
  const pl = require("nodejs-polars");
  if (!job) return;
  const { tables, on, how, order, unique, limit, output } = JSON.parse(job);
  const { separator, header, columns } = tables[0];
  const [first, second] = tables.map((table) => {
    const types = { int: pl.Int32, money: pl.Float64, real: pl.Float64, date: pl.Date };
    const typed = table.columns.map(([name, type]) => [name, types[type] ?? pl.Utf8]);
    const schema = Object.fromEntries(typed);
    return pl.scanCSV(table.path, { sep: separator, hasHeader: header, schema });
  });
  const keys = {
    caseless: (column) => column.str.strip().str.toLowerCase(),
    german_date: (column) => column.str.strptime(pl.Date, "%d.%m.%Y"),
    german_money: (column) => column.str.replace(",", ".", true).cast(pl.Float64),
  };
  const key = (name) => keys[Object.fromEntries(columns)[name]]?.(pl.col(name)) ?? pl.col(name);

  let frame = first;
  if (second) {
    const names = new Set(tables.flatMap((table) => table.columns.map(([name]) => name)));
    frame = first.join(second, { leftOn: key(on), rightOn: key(on), how }).select(...names);
  }
  if (unique) frame = frame.unique({ keep: "any", maintainOrder: false });
  if (order.length > 0) {
    frame = frame.sort(order.map(([name]) => key(name)), order.map(([, descending]) => descending));
  }
  if (limit) frame = frame.limit(limit);
  const options = { separator, includeHeader: header, maintainOrder: order.length > 0 };
  await frame.sinkCSV(output, options).collect({ streaming: true });
}

await { duckdb, clickhouse, polars }[engine]();
