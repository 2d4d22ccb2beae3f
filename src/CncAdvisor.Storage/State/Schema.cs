namespace CncAdvisor.Storage.State;

internal static class Schema
{
    /// <summary>Entry n takes a database from version n to n + 1. Add to the end; never change one that has been released.</summary>
    public static readonly string[] Migrations =
    [
        """
            -- An advisor's state: the row whose tool is '' holds all but the tools; each tool's row holds its edge and its calibration.
            CREATE TABLE state (machine TEXT NOT NULL, tool TEXT NOT NULL, json BLOB NOT NULL, PRIMARY KEY (machine, tool));

            CREATE TABLE passes (machine TEXT NOT NULL, at INTEGER NOT NULL, tool TEXT, json TEXT NOT NULL);
            CREATE INDEX passes_by_time ON passes (machine, at);
            CREATE TABLE cycles (machine TEXT NOT NULL, at INTEGER NOT NULL, tool TEXT, json TEXT NOT NULL);
            CREATE INDEX cycles_by_time ON cycles (machine, at);
            CREATE TABLE edges (machine TEXT NOT NULL, at INTEGER NOT NULL, tool TEXT, json TEXT NOT NULL);
            CREATE INDEX edges_by_time ON edges (machine, at);
            CREATE TABLE measurements (machine TEXT NOT NULL, at INTEGER NOT NULL, tool TEXT, json TEXT NOT NULL);
            CREATE INDEX measurements_by_time ON measurements (machine, at);

            CREATE TABLE advice (machine TEXT NOT NULL, id INTEGER NOT NULL, at INTEGER NOT NULL, delivery TEXT NOT NULL, json TEXT NOT NULL,
                acknowledged INTEGER, in_effect INTEGER, PRIMARY KEY (machine, id));
            CREATE TABLE alerts (id TEXT PRIMARY KEY, machine TEXT NOT NULL, at INTEGER NOT NULL, kind TEXT NOT NULL, tool TEXT, message TEXT NOT NULL,
                closed INTEGER, closed_by TEXT);
            CREATE INDEX open_alerts ON alerts (machine) WHERE closed IS NULL;
            CREATE TABLE audit (at INTEGER NOT NULL, who TEXT NOT NULL, machine TEXT, action TEXT NOT NULL, detail TEXT NOT NULL);

            CREATE TABLE users (name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT NOT NULL, password_hash TEXT NOT NULL);
            CREATE TABLE tokens (hash TEXT PRIMARY KEY, user TEXT NOT NULL COLLATE NOCASE)
            """,
        """
            -- Has its one row once there has been a user, so that removing the last one lets nobody in.
            CREATE TABLE needs_sign_in (yes INTEGER PRIMARY KEY);
            INSERT INTO needs_sign_in SELECT 1 FROM users LIMIT 1;

            -- A cookie can be copied, so a sign-in that has ended is remembered here.
            CREATE TABLE signed_out (id TEXT PRIMARY KEY)
            """,
        """
            -- A state now holds what edges have taught, and packs its histories in a new way. An older state is taken up as it
            -- is read, so no table changes; the number only keeps older releases from misreading a newer one.
            SELECT 1
            """,
        """
            -- What was set in the browser. file_value is a hash of what the plant file then said in its place.
            CREATE TABLE settings (machine TEXT NOT NULL, key TEXT NOT NULL, program TEXT NOT NULL COLLATE NOCASE, name TEXT NOT NULL,
                json TEXT, file_value TEXT NOT NULL, who TEXT NOT NULL, at INTEGER NOT NULL, PRIMARY KEY (machine, key, program, name));
            CREATE TABLE secrets (name TEXT PRIMARY KEY, sealed TEXT NOT NULL);
            -- A notice waits here, once for each receiver, until it is delivered.
            CREATE TABLE notices (id TEXT NOT NULL, receiver TEXT NOT NULL, at INTEGER NOT NULL, json TEXT NOT NULL, tries INTEGER NOT NULL,
                PRIMARY KEY (receiver, id));
            -- What each edge made. Older passes do not say whose overrides they ran under, so older edges count as summed up.
            CREATE TABLE edge_runs (machine TEXT NOT NULL, at INTEGER NOT NULL, tool TEXT NOT NULL, edge INTEGER NOT NULL, program TEXT NOT NULL,
                edits INTEGER NOT NULL, advised INTEGER NOT NULL, in_trial INTEGER NOT NULL, parts INTEGER NOT NULL, seconds REAL NOT NULL,
                edge_share REAL NOT NULL, estimated_saving REAL NOT NULL, made TEXT NOT NULL);
            CREATE INDEX edge_runs_by_time ON edge_runs (machine, at);
            ALTER TABLE edges ADD COLUMN summed_up INTEGER;
            UPDATE edges SET summed_up = 1;
            CREATE INDEX edges_to_sum_up ON edges (at) WHERE summed_up IS NULL
            """,
        """
            -- An advisor's state in small parts, so that a pass writes only those that it has changed. A lathe's rows in the
            -- table state are read until it has parts, and are deleted as the first of these are written.
            CREATE TABLE state_parts (machine TEXT NOT NULL, kind TEXT NOT NULL, tool TEXT NOT NULL, name TEXT NOT NULL,
                deflated BLOB NOT NULL, PRIMARY KEY (machine, kind, tool, name));

            -- The same for each station's state at some positions in its ledger. They are large, and would push the parts apart.
            CREATE TABLE snapshots (machine TEXT NOT NULL, kind TEXT NOT NULL, tool TEXT NOT NULL, name TEXT NOT NULL,
                deflated BLOB NOT NULL, PRIMARY KEY (machine, kind, tool, name));

            -- Each station's newest passes, which are only ever added at one end and dropped at the other.
            CREATE TABLE cuttings (machine TEXT NOT NULL, tool TEXT NOT NULL, position INTEGER NOT NULL, json TEXT NOT NULL,
                PRIMARY KEY (machine, tool, position))
            """,
        """
            -- Rows that could not be read. content has their columns as JSON, with bytes in base 64.
            CREATE TABLE set_aside (at INTEGER NOT NULL, source TEXT NOT NULL, source_row INTEGER NOT NULL, machine TEXT, content TEXT NOT NULL);
            -- Has one row: the time that was last believed, how far the host's clock was ahead of that, and for how long, in ms.
            CREATE TABLE clock (one INTEGER PRIMARY KEY, believed INTEGER NOT NULL, lead INTEGER NOT NULL, doubted INTEGER NOT NULL);
            -- Requests that carried an idempotency key, with their answers.
            CREATE TABLE requests (who TEXT NOT NULL, key TEXT NOT NULL, at INTEGER NOT NULL, fingerprint TEXT NOT NULL, answer TEXT,
                PRIMARY KEY (who, key));

            -- The sums of each hour's passes and cycles. A lathe's totals leave out no hour between their first and their last.
            CREATE TABLE hour_totals (machine TEXT NOT NULL, hour INTEGER NOT NULL, parts INTEGER NOT NULL,
                spent_minutes REAL NOT NULL, spent_cost REAL NOT NULL, spent_kwh REAL NOT NULL,
                programmed_minutes REAL NOT NULL, programmed_cost REAL NOT NULL, programmed_kwh REAL NOT NULL,
                PRIMARY KEY (machine, hour)) WITHOUT ROWID;
            CREATE TRIGGER late_pass AFTER INSERT ON passes BEGIN
                DELETE FROM hour_totals WHERE machine = new.machine AND hour > new.at - 3600000; END;
            CREATE TRIGGER late_cycle AFTER INSERT ON cycles BEGIN
                DELETE FROM hour_totals WHERE machine = new.machine AND hour > new.at - 3600000; END
            """,
    ];

    /// <summary>The statements that take a database of some version to the newest.</summary>
    public static string From(int version) =>
        $"{string.Join(";\n", Migrations[version..])}; PRAGMA user_version = {Migrations.Length}";
}
