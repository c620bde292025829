/** A process that opens an index, harms it now and then, and gets over harm as a project does. Prints what it cannot. */
import { isDamage, Store } from "../../src/store/store.ts";

const [path, rounds] = process.argv.slice(2);

for (let round = 0; round < Number(rounds); round++) {
  let store;
  try {
    store = new Store(path);
    store.db.query("SELECT count(*) FROM keywords WHERE keywords MATCH 'zebra'").get();
    store.write(() => store.db.run("INSERT INTO facts VALUES (?, '')", [crypto.randomUUID()]));
    if (round % 3 === 0) store.db.run("DROP TABLE keywords");
  } catch (error) {
    if (store && isDamage(error)) store.discard();
    else if (store?.isCurrent() ?? true) console.log(`${error.code}: ${error.message}`);
  } finally {
    store?.close();
  }
}
