import type { Database } from "bun:sqlite";
import { rebuildKeywords } from "./chunks.ts";

/** "prob": tells our database from any other that lies at its path. */
export const APPLICATION_ID = 0x70726f62;

/**
 * Step N takes a database from version N to N + 1. A released step never changes. A release that tokenizes text
 * differently makes `keywords` and `lengths` anew, and one that reads or cuts it differently clears the files' stamps.
 * Both keep the chunks and the vectors, so the index answers throughout and no text is embedded again.
 */
const MIGRATIONS = [
  `
  CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

  -- A file whose content cannot be indexed has a row too, so that it is not read again until it changes.
  CREATE TABLE files (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL UNIQUE,
    stamp TEXT NOT NULL,
    hash TEXT NOT NULL,
    modified TEXT NOT NULL,
    skipped TEXT,
    type TEXT,
    language TEXT,
    extension TEXT NOT NULL,
    source TEXT,
    notice TEXT,
    chunks INTEGER NOT NULL,
    own_metadata TEXT,
    metadata TEXT
  );

  -- A chunk's id is its file's id << 20, plus its position in the file. key is the hash of what gets embedded.
  CREATE TABLE chunks (
    id INTEGER PRIMARY KEY,
    key INTEGER NOT NULL,
    line INTEGER NOT NULL,
    offset INTEGER NOT NULL,
    page INTEGER,
    symbol TEXT,
    header_path TEXT,
    defines TEXT,
    context TEXT,
    text BLOB NOT NULL
  );

  CREATE VIRTUAL TABLE keywords USING fts5 (body, compounds, names, defined, path, content = '', tokenize = 'ascii');
  -- Room for a whole transaction's terms, which then make one segment rather than several to merge.
  INSERT INTO keywords (keywords, rank) VALUES ('hashsize', 8388608);

  CREATE TABLE models (
    id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL UNIQUE,
    embedded INTEGER NOT NULL DEFAULT 0,
    failed INTEGER NOT NULL DEFAULT 0
  );

  -- Vectors outlive their chunks, so text that comes back is not embedded again.
  CREATE TABLE vectors (
    id INTEGER PRIMARY KEY,
    model INTEGER NOT NULL,
    key INTEGER NOT NULL,
    vector BLOB NOT NULL,
    UNIQUE (model, key)
  );

  -- A chunk with no row here is pending. One whose vector is null was refused by the model.
  CREATE TABLE embeddings (
    model INTEGER NOT NULL,
    chunk INTEGER NOT NULL,
    vector INTEGER,
    bits BLOB,
    PRIMARY KEY (model, chunk)
  ) WITHOUT ROWID;

  -- A stamp for the embeddings of each 64 files, new at every change, so that a copy in memory is cheap to check.
  CREATE TABLE blocks (model INTEGER NOT NULL, block INTEGER NOT NULL, stamp INTEGER NOT NULL, PRIMARY KEY (model, block)) WITHOUT ROWID;
  CREATE TRIGGER block_grown AFTER INSERT ON embeddings BEGIN
    INSERT INTO blocks VALUES (new.model, new.chunk >> 26, random() >> 12) ON CONFLICT DO UPDATE SET stamp = excluded.stamp;
  END;
  CREATE TRIGGER block_shrunk AFTER DELETE ON embeddings BEGIN
    UPDATE blocks SET stamp = random() >> 12 WHERE model = old.model AND block = old.chunk >> 26;
    DELETE FROM blocks WHERE model = old.model AND block = old.chunk >> 26 AND NOT EXISTS (
      SELECT 1 FROM embeddings WHERE model = old.model AND chunk >= block << 26 AND chunk < (block + 1) << 26
    );
  END;

  -- Every search reports counts, which must not cost a scan.
  CREATE TABLE totals (files INTEGER NOT NULL, chunks INTEGER NOT NULL, churn INTEGER NOT NULL);
  INSERT INTO totals VALUES (0, 0, 0);
  CREATE TRIGGER file_added AFTER INSERT ON files WHEN new.skipped IS NULL BEGIN
    UPDATE totals SET files = files + 1, chunks = chunks + new.chunks;
  END;
  CREATE TRIGGER file_removed AFTER DELETE ON files WHEN old.skipped IS NULL BEGIN
    UPDATE totals SET files = files - 1, chunks = chunks - old.chunks, churn = churn + old.chunks;
  END;
  CREATE TRIGGER embedding_added AFTER INSERT ON embeddings BEGIN
    UPDATE models SET embedded = embedded + (new.vector NOT NULL), failed = failed + (new.vector IS NULL) WHERE id = new.model;
  END;
  CREATE TRIGGER embedding_removed AFTER DELETE ON embeddings BEGIN
    UPDATE models SET embedded = embedded - (old.vector NOT NULL), failed = failed - (old.vector IS NULL) WHERE id = old.model;
  END;
  `,
  `
  -- The SHA-256 of the text that the model was shown, by which other indexes know the vector. Version 1 had none.
  ALTER TABLE vectors ADD COLUMN hash BLOB;

  ALTER TABLE models ADD COLUMN dimensions INTEGER;
  UPDATE models SET dimensions = (SELECT length(vector) FROM vectors WHERE model = models.id LIMIT 1);

  -- The hash under which the team store holds the chunk's vector, where this index has none: vector is then 0, and bits null.
  ALTER TABLE embeddings ADD COLUMN remote BLOB;
  CREATE INDEX remote_embeddings ON embeddings (model, remote) WHERE remote NOT NULL;

  DROP TABLE keywords;
  CREATE VIRTUAL TABLE keywords USING fts5 (terms, content = '', columnsize = 0, tokenize = "ascii tokenchars '='");
  INSERT INTO keywords (keywords, rank) VALUES ('hashsize', 8388608);
  -- Views of the keyword index: a row for each term, and one for each occurrence.
  CREATE VIRTUAL TABLE vocabulary USING fts5vocab (keywords, row);
  CREATE VIRTUAL TABLE occurrences USING fts5vocab (keywords, instance);

  -- The number of terms in each of a file's chunks, two bytes each. Every search needs them all, so they lie apart.
  CREATE TABLE lengths (file INTEGER PRIMARY KEY, chunks BLOB NOT NULL);
  CREATE TABLE outlines (file INTEGER PRIMARY KEY, definitions BLOB NOT NULL);

  -- New at every change to the files, so that what a server holds in memory is cheap to check.
  CREATE TABLE generation (stamp INTEGER NOT NULL);
  INSERT INTO generation VALUES (0);
  CREATE TRIGGER lengths_added AFTER INSERT ON lengths BEGIN
    UPDATE generation SET stamp = random() >> 12;
  END;
  CREATE TRIGGER file_parts_removed AFTER DELETE ON files BEGIN
    DELETE FROM lengths WHERE file = old.id;
    DELETE FROM outlines WHERE file = old.id;
    UPDATE generation SET stamp = random() >> 12;
  END;

  -- The next refresh reads each file again. Commits have no time of modification, and need no second reading.
  UPDATE files SET stamp = '', hash = '' WHERE modified != '';
  `,
];

/** A database older than this has an empty keyword index after its steps, to be filled from its chunks. */
const KEYWORDS_VERSION = 2;

export const SCHEMA_VERSION = MIGRATIONS.length;

export function versionOf(db: Database): number {
  return db.query<{ user_version: number }, []>("PRAGMA user_version").get()?.user_version ?? 0;
}

export function migrate(db: Database): void {
  db.transaction(() => {
    // Read again under the write lock: another process may have just done this.
    const version = versionOf(db);
    if (version >= SCHEMA_VERSION) return;
    for (const step of MIGRATIONS.slice(version)) db.run(step);
    if (version < KEYWORDS_VERSION) rebuildKeywords({ db });
    db.run(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${SCHEMA_VERSION}`);
  }).immediate();
}
