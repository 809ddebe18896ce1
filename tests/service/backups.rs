//! `firstmover backup` and `firstmover restore`.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use firstmover::generate::Family;
use serde_json::json;

use crate::support::client::path;
use crate::support::database::sql;
use crate::support::games::{
    HARD, SMALL, SMALL_VALUE, assert_no_worse, assert_solved, json, small_with, three_players,
};
use crate::support::process::{command, fails, succeeds};
use crate::support::{Database, Process, serve};

/// The digest of every row of every table, whether or not the product knows of the table.
fn contents(database: &Database) -> Vec<String> {
    let tables = "SELECT tablename::text FROM pg_tables
        WHERE schemaname = 'public' AND tablename <> '_sqlx_migrations' ORDER BY 1";
    let rows = |table: &String| {
        let query = format!(
            "SET extra_float_digits = 3;
            SELECT '{table} ' || md5(t::text) FROM {table} t ORDER BY 1"
        );
        sql(&database.url, &query)
    };
    sql(&database.url, tables).iter().flat_map(rows).collect()
}

#[test]
fn a_restore_gives_back_every_row_of_every_table() {
    let [source, target] = Database::several();
    let mut process = source.start("serve --workers 1");
    let api = process.client();
    let awkward = json!({"note": "Łódź\t\\.\n\\.\n\\N \r \"港\""});
    let solved = api.solve("certificate=true", small_with("labels", awkward));
    let [cancelled, unfinished] = [(); 2].map(|()| api.submit("", &*HARD));
    api.await_attempt(&cancelled, 1);
    api.cancel(&cancelled);
    api.await_attempt(&unfinished, 1);
    // Its parts take more than one statement to restore.
    api.submit("", json(&three_players(Family::Ties, 60, 1)));
    let keyed = api.with("Idempotency-Key", "once").submit("", SMALL);
    process.terminate();
    let rounding = format!("ALTER DATABASE {} SET extra_float_digits = -5", source.name);
    sql(&source.url, &rounding);

    // The case that loses results to pg_dump: the service has already made its tables.
    let mut process = target.start("serve --workers 0");
    let api = process.client();
    api.send("DELETE", &api.submit("", SMALL));
    let mut backup = source.command("backup -").stdout(Stdio::piped()).spawn().unwrap();
    let said = succeeds(target.command("restore -").stdin(backup.stdout.take().unwrap()));
    assert!(backup.wait().unwrap().success() && said.contains("Jobs restored: 5."), "{said}");
    assert_eq!(contents(&target), contents(&source));

    assert_eq!(api.job(&path(&solved)), solved);
    assert_eq!(api.list("").len(), 5);
    assert_eq!(api.with("Idempotency-Key", "once").submit("", SMALL), keyed);
    assert!(process.terminate().success());
}

#[test]
fn a_private_cluster_is_backed_up_running_or_stopped_and_a_running_job_loses_no_attempt() {
    let folder = tempfile::tempdir().unwrap();
    let long = if cfg!(target_os = "linux") { "long".repeat(30) } else { String::new() };
    let [old, new, file] = [&format!("old{long}"), "new", "file"].map(|n| folder.path().join(n));
    let on = |words, data_dir| {
        let mut command = command(words);
        command.arg(&file).arg("--data-dir").arg(data_dir);
        command
    };
    fails(&mut on("backup", &old), 2, "holds no private cluster");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);

    let mut first = Process::private(&old, "--max-attempts 1");
    let api = first.client();
    let (solved, running) = (api.solve("", SMALL), api.submit("", &*HARD));
    let before = api.await_attempt(&running, 1);
    succeeds(&mut on("backup", &old));
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(api.get("/readyz").status, 200);
    first.terminate();
    succeeds(&mut on("restore", &new));
    assert!(succeeds(&mut on("backup", &old)).contains("Jobs backed up: 2."));
    assert!(!old.join("postgres/data/postmaster.pid").exists());

    let second = Process::private(&new, "--max-attempts 1");
    let api = second.client();
    assert_eq!(api.job(&path(&solved)), solved);
    api.await_attempt(&running, 1);
    assert_no_worse(&before["progress"], &api.cancel(&running)["result"]);
}

#[test]
fn a_backup_under_load_is_of_one_moment() {
    let [source, target] = Database::several();
    let process = source.start("serve");
    let api = process.client();
    let file = tempfile::NamedTempFile::new().unwrap();
    api.solve("certificate=true", SMALL);
    std::thread::scope(|scope| {
        let backup = scope.spawn(|| succeeds(source.command("backup").arg(file.path())));
        for _ in (0..1000).take_while(|_| !backup.is_finished()) {
            api.submit("certificate=true", SMALL);
        }
    });
    succeeds(target.command("restore").arg(file.path()));
    assert_eq!(target.count("jobs"), target.count("queue") + target.count("endings"));
    assert_eq!(target.count("blobs"), target.count("endings"));
    let process = target.start("serve");
    let api = process.client();
    api.list("").iter().for_each(|job| assert_solved(&api.await_end(job), SMALL_VALUE));
}

#[test]
fn a_backup_carries_jobs_out_of_a_database_that_is_not_utf8() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let latin = Database::create_with("ENCODING 'LATIN1' TEMPLATE template0");
    sql(&latin.url, include_str!("fixtures/0001.sql"));
    sql(&latin.url, r#"UPDATE jobs SET labels = '{"site": "Besançon"}'"#);
    succeeds(latin.command("backup").arg(file.path()));
    drop(latin);
    let target = Database::create();
    succeeds(target.command("restore").arg(file.path()));
    assert_eq!(sql(&target.url, "SELECT labels->>'site' FROM jobs"), ["Besançon"; 5]);
}

#[test]
fn a_database_that_has_jobs_is_refused_and_left_alone() {
    let service = serve("");
    let (database, file) = (&service.database, tempfile::NamedTempFile::new().unwrap());
    service.api.solve("", SMALL);
    succeeds(database.command("backup").arg(file.path()));
    let before = contents(database);
    fails(database.command("restore").arg(file.path()), 1, "already has jobs (1)");
    assert_eq!(contents(database), before);
    fails(database.command("restore --data-dir elsewhere").arg(file.path()), 2, "give only one");
}

#[test]
fn a_damaged_backup_restores_nothing() {
    let [source, target] = Database::several();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("backup");
    let process = source.start("serve --workers 0");
    process.client().submit("", &*HARD);
    succeeds(source.command("backup").arg(&file));
    let whole = fs::read(&file).unwrap();
    let text = String::from_utf8(zstd::decode_all(&*whole).unwrap()).unwrap();
    let packed = |text: &str| zstd::encode_all(text.as_bytes(), 1).unwrap();
    let flipped = |place: usize| {
        let mut bytes = whole.clone();
        bytes[place] ^= 1;
        bytes
    };
    for (bytes, code, words) in [
        (Vec::new(), 2, "not written by `firstmover backup`"),
        (b"-- PostgreSQL database dump\n".to_vec(), 2, "not written by `firstmover backup`"),
        (whole[..whole.len() / 2].to_vec(), 2, "cut short"),
        (whole[..whole.len() - 1].to_vec(), 2, "cut short"),
        (flipped(whole.len() / 2), 2, "damaged"),
        (flipped(whole.len() - 1), 2, "damaged"),
        (whole.repeat(2), 2, "goes on"),
        (packed(&text[..text.len() - 3]), 2, "ends within a table"),
        (packed(&text.replacen(r#""version":1"#, r#""version":99"#, 1)), 2, "newer release"),
        (packed(&text.replacen(r#""schema":"#, r#""schema":99"#, 1)), 2, "newer release"),
        (packed(&text.replacen("last_turn", "other", 1)), 1, "tables are not those"),
    ] {
        fs::write(&file, bytes).unwrap();
        fails(target.command("restore").arg(&file), code, words);
        assert_eq!(contents(&target), [""; 0], "{words}");
    }
    fs::write(&file, whole).unwrap();
    succeeds(target.command("restore").arg(&file));
    assert_eq!(contents(&target), contents(&source));
}

#[test]
fn a_backup_that_fails_says_so_and_keeps_the_one_before() {
    let database = Database::create();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("backup");
    fs::write(&file, "earlier").unwrap();
    fails(database.command("backup").arg(&file), 1, "never used this database");
    fails(database.command("backup").arg(file.join("below")), 2, "cannot write");

    succeeds(&mut database.command("migrate"));
    let (reader, closed) = std::io::pipe().unwrap();
    drop(reader);
    let unread = database.command("backup -").stdout(closed).output().unwrap();
    if cfg!(target_os = "linux") {
        let full = File::options().write(true).open("/dev/full").unwrap();
        fails(database.command("backup -").stdout(full), 1, "cannot write");
    }
    assert_eq!(unread.status.code(), Some(1));

    let later = "INSERT INTO _sqlx_migrations VALUES (9999, 'later', now(), true, '', 0)";
    sql(&database.url, later);
    fails(database.command("backup").arg(&file), 1, "a newer release");
    assert_eq!(fs::read(&file).unwrap(), b"earlier");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

/// The file is a backup of `fixtures/0001.sql`, and is never changed.
#[test]
fn a_backup_in_the_first_format_still_restores() {
    let [dumped, restored] = Database::several();
    sql(&dumped.url, include_str!("fixtures/0001.sql"));
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/service/fixtures/0001.backup");
    succeeds(restored.command("restore").arg(file));
    let processes = [&dumped, &restored].map(|base| base.start("serve --workers 0 --lease 1d"));
    let [then, now] = processes.each_ref().map(Process::client);
    assert_eq!(now.list(""), then.list(""));
    for state in ["completed", "cancelled", "failed", "queued"] {
        let job = then.list(&format!("status={state}")).pop().unwrap();
        assert_eq!(now.job(&job), then.job(&job));
    }
}
