// Runs SQL in an in-memory DuckDB: node duckdb.mjs INSTALL_FOLDER SQL
import { createRequire } from "node:module";

const [folder, sql] = process.argv.slice(2);
const { DuckDBInstance } = createRequire(`${folder}/`)("@duckdb/node-api");
const instance = await DuckDBInstance.create(":memory:");
const connection = await instance.connect();
await connection.run(sql);
