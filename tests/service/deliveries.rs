//! A webhook is delivered whatever befalls the service meanwhile.

use std::fs::File;

use flate2::read::GzDecoder;
use serde_json::json;

use crate::record::releases;
use crate::support::client::{batch_path, path};
use crate::support::database::sql;
use crate::support::games::{SMALL, small, small_with};
use crate::support::process::{on, succeeds};
use crate::support::proxy::{Cut, Proxy};
use crate::support::receiver::Receiver;
use crate::support::{Database, Process, eventually, serve};

#[test]
fn a_call_that_is_cut_off_by_a_kill_is_made_again_by_the_next_process() {
    let receiver = Receiver::start(&["", "200 OK"]);
    let flags = format!("--webhook-timeout 3 --webhook-hosts {}", receiver.host);
    let mut service = serve(&flags);
    let job = service.api.submit("", small_with("webhook", receiver.webhook()));
    receiver.await_calls(1);
    service.process.kill();
    let next = service.database.start(&format!("serve {flags}"));
    assert_eq!(next.client().await_delivery(&job, "delivered")["webhook"]["attempts"], 2);
    let calls = receiver.calls();
    assert_eq!(calls[0].headers["webhook-id"], calls[1].headers["webhook-id"]);
    assert_eq!(calls[1].event()["type"], "job.completed");
}

#[test]
fn an_outage_loses_neither_a_call_under_way_nor_one_that_falls_due() {
    for cut in [Cut::Closed, Cut::Silent] {
        let (receiver, database) = (Receiver::start(&[""]), Database::create());
        let proxy = Proxy::start(&database, cut);
        let flags =
            "serve --workers 0 --database-timeout 2 --webhook-timeout 2 --webhook-hosts 127.0.0.1";
        let process = Process::spawn(&mut on(&proxy.url, flags));
        let api = process.client();
        let jobs = [(); 2].map(|()| api.submit("", small_with("webhook", receiver.webhook())));
        api.cancel(&jobs[0]);
        receiver.await_calls(1);
        proxy.toggle();
        let worker = database.start("worker");
        worker.await_log("job finished");
        process.await_log("webhook missed");
        assert_eq!(database.count("webhooks WHERE status = 'pending'"), 2);

        receiver.answer(&["200 OK"]);
        proxy.toggle();
        let delivered = || database.count("webhooks WHERE status = 'delivered'");
        eventually("both deliveries", || (delivered() == 2).then_some(()));
        let told: Vec<_> =
            receiver.calls()[1..].iter().map(|call| path(&call.event()["data"])).collect();
        assert!(jobs.iter().all(|job| told.contains(job)));
    }
}

/// This ends jobs as release 0.1.0 does, which knows of no webhook.
#[test]
fn a_job_that_an_earlier_release_ends_is_told_of_if_and_only_if_that_commits() {
    const END: &str = "WITH gone AS (DELETE FROM queue RETURNING *)
        INSERT INTO endings (job_id, owner, status, attempts)
        SELECT job_id, owner, 'cancelled', attempts FROM gone";
    for release in releases() {
        let (receiver, database) = (Receiver::start(&["200 OK"]), Database::create());
        let dump = GzDecoder::new(File::open(release.join("database.sql.gz")).unwrap());
        sql(&database.url, &std::io::read_to_string(dump).unwrap());
        let process = database.start("serve --workers 0 --lease 1d --webhook-hosts 127.0.0.1");
        let api = process.client();
        let revise =
            |old: &String| json!({"from": old.rsplit('/').next(), "webhook": receiver.webhook()});
        let jobs: Vec<_> = api.list("limit=1000").iter().map(revise).collect();
        let body = json!({"jobs": jobs, "webhook": receiver.webhook()});
        let batch = api.post("/v1/batches", body.to_string()).json(202);

        sql(&database.url, &format!("BEGIN; {END}; ROLLBACK"));
        assert_eq!(database.count("webhooks WHERE status = 'waiting'"), jobs.len() + 1);
        sql(&database.url, END);
        api.await_delivery(&batch_path(&batch), "delivered");
        receiver.await_calls(jobs.len() + 1);
    }
}

#[test]
fn what_is_owed_outlasts_retention_and_goes_through_a_backup() {
    let receiver = Receiver::start(&["503 Away"]);
    let [source, target] = Database::several();
    let mut process = source.start("serve --retention 0.2 --webhook-hosts 127.0.0.1");
    let api = process.client();
    let job = api.submit("", small_with("webhook", receiver.webhook()));
    let body = json!({"jobs": [small()], "webhook": receiver.webhook()}).to_string();
    let keyed = |api: &crate::support::Client| {
        batch_path(&api.with("Idempotency-Key", "once").post("/v1/batches", &body).json(202))
    };
    let batch = keyed(&api);
    receiver.await_calls(2);
    let later = api.submit("", SMALL);
    eventually("pruning", || (api.get(&later).status == 404).then_some(()));
    process.terminate();
    assert_eq!(source.count("jobs"), 2);

    let file = tempfile::NamedTempFile::new().unwrap();
    succeeds(source.command("backup").arg(file.path()));
    succeeds(target.command("restore").arg(file.path()));
    receiver.answer(&["200 OK"]);
    let restored = target.start("serve --webhook-hosts 127.0.0.1");
    let api = restored.client();
    for owed in [&job, &batch] {
        api.await_delivery(owed, "delivered");
    }
    receiver.calls().last().unwrap().event();
    assert_eq!(keyed(&api), batch);
    let _pruner = target.start("worker --retention 0.2");
    eventually("pruning", || (target.count("webhooks") + target.count("jobs") == 0).then_some(()));
}

#[test]
fn a_certificate_that_is_slow_to_store_holds_up_no_other_job_of_its_batch() {
    const GATE: &str = "CREATE TABLE gate AS SELECT;
        CREATE FUNCTION await_gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            WHILE EXISTS (SELECT FROM gate) LOOP PERFORM pg_sleep(0.02); END LOOP;
            RETURN NEW;
        END $$;
        CREATE TRIGGER gate BEFORE INSERT ON blobs FOR EACH ROW EXECUTE FUNCTION await_gate()";
    let receiver = Receiver::start(&["200 OK"]);
    let service = serve("--workers 0 --database-timeout 1h --webhook-hosts 127.0.0.1");
    let (api, database) = (&service.api, &service.database);
    sql(&database.url, GATE);
    let jobs = json!([{"game": small(), "options": {"certificate": true}}, small()]);
    let body = json!({"jobs": jobs, "webhook": receiver.webhook()});
    let batch = api.post("/v1/batches", body.to_string()).json(202);
    let [proved, plain] = [0, 1].map(|at| path(&batch["jobs"][at]));
    let _worker = database.start("worker --workers 1 --database-timeout 1h");
    let storing = "pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";
    eventually("the certificate", || (database.count(storing) > 0).then_some(()));

    let other = api.submit("", SMALL);
    for job in [&plain, &other] {
        api.cancel(job);
        api.await_end(job);
    }
    assert_eq!(api.job(&proved)["status"], "running");
    sql(&database.url, "DELETE FROM gate");
    api.await_delivery(&batch_path(&batch), "delivered");
    assert_eq!(api.get(&format!("{proved}/certificate")).status, 200);
}
