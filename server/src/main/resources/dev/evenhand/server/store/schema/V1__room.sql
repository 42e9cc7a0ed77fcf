-- One schema for H2 and PostgreSQL. A transaction takes its row locks in this order: the room,
-- shards by number, accounts by player.

-- Always one row. Its lock also guards whatever must be unique across shards: new shards, table
-- ids, idempotency keys and new accounts.
CREATE TABLE room (
  id           INTEGER PRIMARY KEY CHECK (id = 1),
  verifier_key VARCHAR, -- null until the keys are made
  reveal_check BYTEA,   -- nothing, sealed, by which a wrong reveal key is known
  move         VARCHAR  -- "left TOKEN" or "arriving TOKEN": this copy may not be used
);
INSERT INTO room (id) VALUES (1);

CREATE TABLE servers (
  id             VARCHAR PRIMARY KEY, -- new at each start
  name           VARCHAR NOT NULL,
  address        BYTEA   NOT NULL,    -- a ServerAddress
  draining       BOOLEAN NOT NULL,
  expires_millis BIGINT  NOT NULL     -- on the database's clock
);

CREATE TABLE shards (
  shard       INTEGER PRIMARY KEY, -- from 1
  log_size    BIGINT  NOT NULL,
  signed_note VARCHAR NOT NULL,    -- the checkpoint at that size
  holder      VARCHAR,             -- a server's id; the shard is free unless that server is live
  fence       BIGINT  NOT NULL     -- goes up at each takeover
);

-- The only table that grows with play. With one BIGINT as its key, H2 keeps it in a single tree.
CREATE TABLE entries (
  place        BIGINT PRIMARY KEY, -- shard * 2^48 + index
  entry        BYTEA NOT NULL,
  hashes       BYTEA NOT NULL,     -- the leaf hash, then each subtree that this leaf completes
  reveal       BYTEA,              -- sealed; beside a close or a void
  previous_end BIGINT              -- beside those too: the place of the table's one before, or 0
);

CREATE TABLE cash_tables (
  id          VARCHAR PRIMARY KEY,
  shard       INTEGER NOT NULL,
  snapshot    BYTEA   NOT NULL, -- a TableSnapshot
  open_commit BIGINT  NOT NULL, -- the place of the open hand's commit entry, or 0
  open_reveal BYTEA   NOT NULL, -- sealed; what a void of that hand will carry
  last_end    BIGINT  NOT NULL  -- the place of the latest close or void, or 0
);

CREATE TABLE accounts (
  player          VARCHAR PRIMARY KEY,
  balance         BIGINT  NOT NULL CHECK (balance >= 0),
  wallet_sequence BIGINT  NOT NULL,
  banned          BOOLEAN NOT NULL
);

-- Deposits and withdrawals.
CREATE TABLE transfers (
  idempotency_key VARCHAR PRIMARY KEY,
  place           BIGINT NOT NULL
);
