//! Databases and roles that the service cannot work with, or not yet.

use crate::support::client::batch_path;
use crate::support::database::sql;
use crate::support::games::{HARD, SMALL, SMALL_VALUE, assert_solved, small, small_with};
use crate::support::process::{fails, on, succeeds};
use crate::support::receiver::Receiver;
use crate::support::servers::{Postgres, open_folder};
use crate::support::{Database, Process, eventually, serve};

#[test]
fn a_read_only_database_is_not_ready_until_it_takes_writes_again() {
    let service = serve("");
    let (api, Database { name, url }) = (&service.api, &service.database);
    let job = crate::support::client::path(&api.solve("", SMALL));
    let demote = format!("ALTER DATABASE {name} SET default_transaction_read_only = on");
    sql(url, &demote);
    let reconnect = "SELECT pg_terminate_backend(pid)::text FROM pg_stat_activity
        WHERE datname = current_database() AND application_name = 'firstmover'";
    sql(url, reconnect);
    let says_why = || Some(api.get("/readyz")).filter(|reply| reply.text().contains("read-only"));
    eventually("the reason", says_why).problem(503, "database_unavailable");
    api.post("/v1/jobs", SMALL).problem(503, "database_unavailable");
    assert_eq!(api.get("/healthz").status, 200);
    assert_solved(&api.job(&job), SMALL_VALUE);

    // The sessions that began meanwhile stay read-only, as those on a demoted primary do.
    sql(url, &format!("BEGIN READ WRITE; ALTER DATABASE {name} RESET ALL; COMMIT"));
    eventually("readiness", || (api.get("/readyz").status == 200).then_some(()));
    assert_solved(&api.solve("", SMALL), SMALL_VALUE);
}

#[test]
fn a_starting_process_waits_for_a_standby_to_be_promoted() {
    let folder = open_folder();
    let standby = Postgres::start(folder.path(), &[("standby.signal", b"")], &[]);
    let url = format!("postgres://firstmover@127.0.0.1:{}/postgres", standby.port);
    fails(&mut on(&url, "serve --database-wait 0.1"), 1, "read-only");
    succeeds(&mut on(&url, "backup -"));

    let patient = Process::spawn(&mut on(&url, "serve --database-wait 100"));
    patient.await_log("read-only");
    sql(&url, "SELECT pg_promote()::text");
    assert_solved(&patient.client().solve("", SMALL), SMALL_VALUE);
}

#[test]
fn a_role_that_cannot_create_runs_the_service_once_the_owner_has_migrated() {
    let database = Database::create();
    let (owner, role) = (&database.url, &database.name);
    sql(owner, &format!("CREATE ROLE {role} LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC"));
    let url = owner.replace("user=firstmover", &format!("user={role}"));
    fails(&mut on(&url, "serve"), 1, "Run `firstmover migrate` as a role that owns");

    assert!(!succeeds(&mut database.command("migrate")).contains("applied: 0"));
    assert!(succeeds(&mut database.command("migrate")).contains("applied: 0"));
    fails(&mut on(&url, "serve"), 1, "lacks SELECT on _sqlx_migrations");
    let most = format!(
        "GRANT SELECT ON ALL TABLES IN SCHEMA public TO {role};
        GRANT INSERT, UPDATE, DELETE ON jobs, queue, batches TO {role};
        GRANT INSERT, UPDATE ON webhooks TO {role};
        GRANT INSERT, UPDATE ON owners TO {role}; GRANT INSERT ON labels, history, blobs TO {role}"
    );
    sql(owner, &most);
    fails(&mut on(&url, "worker"), 1, "lacks INSERT on endings.");

    // No more than the start asks for must be enough for everything.
    sql(owner, &format!("GRANT INSERT ON endings TO {role}"));
    let mut process = Process::spawn(&mut on(&url, "serve --webhook-hosts 127.0.0.1"));
    let api = process.client();
    let labelled = small_with("labels", serde_json::json!({"site": "quay"}));
    assert_solved(&api.solve("certificate=true", labelled), SMALL_VALUE);
    let long = api.submit("", &*HARD);
    api.await_attempt(&long, 1);
    assert_eq!(api.cancel(&long)["status"], "cancelled");
    assert_eq!(api.send("DELETE", &long).status, 204);
    let receiver = Receiver::start(&["200 OK"]);
    let body = serde_json::json!({"jobs": [small()], "webhook": receiver.webhook()}).to_string();
    let [kept, deleted] = [(); 2].map(|()| batch_path(&api.post("/v1/batches", &body).json(202)));
    assert_eq!(api.send("DELETE", &deleted).status, 204);
    api.await_delivery(&kept, "delivered");
    assert_eq!(api.list("label=site").len(), 1);
    assert!(succeeds(&mut on(&url, "backup -")).contains("Jobs backed up: 2."));
    process.terminate();
    assert!(!process.log().contains("permission denied"), "{}", process.log());
    let _pruner = Process::spawn(&mut on(&url, "worker --retention 0.1"));
    eventually("pruning", || (database.count("jobs") == 0).then_some(()));
}

#[test]
fn a_database_that_is_not_utf8_is_refused_before_anything_is_made_in_it() {
    for encoding in ["LATIN1", "SQL_ASCII"] {
        let database = Database::create_with(&format!("ENCODING '{encoding}' TEMPLATE template0"));
        for words in ["serve", "worker", "migrate"] {
            let said = fails(&mut database.command(words), 1, &format!("encoding is {encoding}"));
            assert!(said.contains("ENCODING 'UTF8'"), "{said}");
        }
        assert_eq!(database.count("pg_tables WHERE schemaname = 'public'"), 0);
    }
    let game = SMALL.replacen('{', r#"{"players": [{}, {}, {"name": "Łódź"}], "#, 1);
    assert_eq!(serve("").api.solve("", game)["result"]["names"]["leader"], "Łódź");
}
