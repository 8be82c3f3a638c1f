// node scripts/run.js scripts/write-schema.ts && npx biome format --write case.schema.json
import { writeFileSync } from "node:fs";
import { caseJsonSchema } from "./json-schema.js";

writeFileSync("case.schema.json", JSON.stringify(caseJsonSchema()).replaceAll('"properties":{', "$&\n"));
