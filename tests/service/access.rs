//! Keys, owners, and pages of other sites.

use crate::support::client::{path, read_all};
use crate::support::games::SMALL;
use crate::support::process::command;
use crate::support::{Database, Process, serve};

#[test]
fn each_owner_reaches_only_its_own_jobs_and_no_secret_is_logged() {
    let database = Database::create();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "\u{feff}# planners\r\nbob:s3cret-b\r\n\r\nann:s3cret-a2\r\n").unwrap();
    let mut command = database.command("serve --log debug");
    command.env("FIRSTMOVER_API_KEYS", "ann:s3cret-a").env("FIRSTMOVER_API_KEYS_FILE", file.path());
    let mut process = Process::spawn(&mut command);
    let nobody = process.client().with("Idempotency-Key", "same");
    let [ann, bob] = ["s3cret-a", "s3cret-b"].map(|secret| nobody.with_key(secret));
    let job = path(&ann.solve("label=x&certificate=true", SMALL));

    let reads = ["", "/progress", "/events", "/game", "/model?method=qcqp", "/certificate"];
    let routes = reads.map(|route| ("GET", route)).into_iter().chain([("DELETE", "")]);
    for (method, route) in routes.chain(["/cancel", "/evaluate", "/samples"].map(|r| ("POST", r))) {
        let route = format!("{job}{route}");
        bob.send(method, &route).problem(404, "not_found");
        nobody.send(method, &route).problem(401, "unauthorized");
    }
    for query in ["", "label=x", "status=completed"] {
        assert!(bob.list(query).is_empty());
        assert_eq!(nobody.with_key("s3cret-a2").list(query), [&*job]);
    }
    assert_ne!(bob.submit("", SMALL), job);
    let wrong = nobody.with_key("s3cret-").post("/v1/jobs", SMALL);
    wrong.problem(401, "unauthorized");
    assert_eq!(wrong.header("www-authenticate"), Some("Bearer"));
    for open in ["/healthz", "/readyz", "/metrics", "/openapi.yaml", "/docs"] {
        assert_eq!(nobody.get(open).status, 200);
    }
    process.terminate();
    assert!(!process.log().contains("s3cret"));
}

#[test]
fn unsafe_settings_stop_the_start_without_showing_a_secret() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        ("serve --listen 0.0.0.0:0", "", "--allow-unauthenticated"),
        ("serve", "s3cret", "key 1 is not of the form owner:secret"),
        ("serve", "ann:s3cret,bob:s3cret", "key 2 has the secret of another owner"),
        ("serve", " , ", "no key"),
        ("serve --cors-origins example.org/page", "", "not an origin"),
        ("serve --database-url mysql://ann:s3cret@127.0.0.1/x", "", "database URL"),
        ("serve --lease 0", "", "--lease"),
        ("worker", "", "DATABASE_URL"),
    ];
    for (words, keys, mention) in cases {
        let mut command = command(words);
        command.env("FIRSTMOVER_API_KEYS", keys).env("FIRSTMOVER_DATA_DIR", folder.path());
        let mut process = Process::spawn(&mut command);
        assert_eq!(process.wait().code(), Some(2), "{words}");
        assert!(
            process.log().contains(mention) && !process.log().contains("s3cret"),
            "{}",
            process.log()
        );
    }
}

#[test]
fn without_keys_the_pages_of_other_sites_are_refused() {
    let service = serve("--workers 0 --allowed-hosts planner.test");
    let api = &service.api;
    let foreign = [
        ("Origin", "https://other.test"),
        ("Origin", "null"),
        ("Origin", "http://127.0.0.1:1"),
        ("Sec-Fetch-Site", "cross-site"),
        ("Sec-Fetch-Site", "same-site"),
    ];
    for (name, value) in foreign {
        api.with(name, value).post("/v1/jobs", SMALL).problem(403, "cross_site");
    }
    assert!(api.list("").is_empty());
    api.with("Origin", &format!("http://{}", api.address)).submit("", SMALL);

    let hosts = [("rebound.test:80", 403), ("localhost.other.test", 403), ("localhost:80", 200)];
    for (host, status) in hosts.into_iter().chain([("[::1]:80", 200), ("planner.test", 200)]) {
        let head = format!("GET /v1/jobs HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n");
        assert!(read_all(api.begin(head)).starts_with(&format!("HTTP/1.1 {status}")), "{host}");
    }
}

#[test]
fn a_listed_origin_may_call_from_a_browser() {
    let service = serve("--workers 0 --cors-origins https://plan.test/");
    let from = |origin| service.api.with("Origin", origin).with("Sec-Fetch-Site", "cross-site");
    let preflight = |origin| {
        from(origin).with("Access-Control-Request-Method", "POST").send("OPTIONS", "/v1/jobs")
    };
    let allowed = preflight("https://plan.test");
    assert_eq!(allowed.header("access-control-allow-origin"), Some("https://plan.test"));
    assert!(allowed.header("access-control-allow-headers").unwrap().contains("idempotency-key"));
    assert_eq!(preflight("https://other.test").header("access-control-allow-origin"), None);
    let created = from("https://plan.test").post("/v1/jobs", SMALL);
    assert_eq!(created.status, 202);
    assert!(created.header("access-control-expose-headers").unwrap().contains("location"));
    from("https://other.test").post("/v1/jobs", SMALL).problem(403, "cross_site");
}
