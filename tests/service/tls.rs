//! The settings of a connection mean what they do in libpq, or the process does not start.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use tempfile::TempDir;

use crate::support::Process;
use crate::support::games::{SMALL, SMALL_VALUE, assert_solved, small_with};
use crate::support::process::{command, fails, isolated, succeeds};
use crate::support::receiver::Receiver;
use crate::support::servers::{Postgres, open_folder};

/// Two authorities. `ours` vouches for the server, as `localhost`, and for the role `firstmover`.
const CERTIFICATES: &str = r"
    key='-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes'
    for name in ours other; do
        openssl req -x509 $key -subj /CN=$name -keyout $name.key -out $name.crt
    done
    for name in localhost firstmover; do
        echo subjectAltName=DNS:$name >extensions
        openssl req $key -subj /CN=$name -keyout $name.key |
            openssl x509 -req -CA ours.crt -CAkey ours.key -CAcreateserial \
                -extfile extensions -out $name.crt
    done
    chmod 600 *.key
    mkdir system; cp ours.crt system/0123abcd.0
";

/// A Postgres that takes only TLS, and in `template1` only a client with a certificate.
struct Site {
    postgres: Postgres,
    folder: TempDir,
}

impl Site {
    fn start() -> Self {
        let folder = open_folder();
        succeeds(isolated("sh").args(["-ec", CERTIFICATES]).current_dir(&folder));
        let read = |name| fs::read(folder.path().join(name)).unwrap();
        let rules =
            b"hostssl template1 all 127.0.0.1/32 cert\nhostssl all all 127.0.0.1/32 trust\n";
        let files: [(&str, &[u8]); 4] = [
            ("server.crt", &read("localhost.crt")),
            ("server.key", &read("localhost.key")),
            ("clients.crt", &read("ours.crt")),
            ("pg_hba.conf", rules),
        ];
        let settings = ["--ssl=on", "--ssl_ca_file=clients.crt"];
        Self { postgres: Postgres::start(folder.path(), &files, &settings), folder }
    }

    fn url(&self, query: &str) -> String {
        let port = self.postgres.port;
        format!("postgres://firstmover@localhost:{port}/postgres?hostaddr=127.0.0.1&{query}")
    }

    fn firstmover(&self, words: &str, query: &str) -> Command {
        let mut command = command(words);
        command.env("DATABASE_URL", self.url(query)).env("HOME", self.folder.path());
        command.current_dir(&self.folder);
        command
    }

    /// Checks that we connect or not as stated, and that psql does the same.
    #[track_caller]
    fn agrees(&self, query: &str, variables: &[(&str, &str)], connects: bool) {
        let mut psql = isolated(self.postgres.bin.join("psql").to_str().unwrap());
        psql.args(["-Xwc", "SELECT", &self.url(query)]).env("HOME", self.folder.path());
        psql.current_dir(&self.folder);
        for mut client in [psql, self.firstmover("migrate", query)] {
            let output = client.envs(variables.iter().copied()).output().unwrap();
            assert_eq!(output.status.success(), connects, "{client:?}: {output:?}");
        }
    }
}

/// The system trusts the server's authority.
const TRUSTING: [(&str, &str); 2] = [("SSL_CERT_FILE", "ours.crt"), ("SSL_CERT_DIR", "system")];

#[test]
fn each_mode_trusts_whom_libpq_trusts() {
    let site = Site::start();
    for (query, connects) in [
        ("sslmode=disable", false),
        ("sslmode=allow", true),
        ("sslmode=prefer", true),
        ("sslmode=require", true),
        ("sslmode=require&sslrootcert=ours.crt", true),
        ("sslmode=require&sslrootcert=other.crt", false),
        ("ssl=true&sslrootcert=other.crt", false),
        ("sslmode=verify-ca", false),
        ("sslmode=verify-ca&sslrootcert=ours.crt&host=127.0.0.1", true),
        ("sslmode=verify-ca&sslrootcert=other.crt", false),
        ("sslmode=verify-full&sslrootcert=ours.crt", true),
        ("sslmode=verify-full&sslrootcert=ours.crt&host=127.0.0.1", false),
        ("sslmode=verify-full&sslrootcert=other.crt", false),
        ("sslmode=verify-full&sslrootcert=absent.crt", false),
        ("dbname=template1", false),
        ("dbname=template1&sslcert=firstmover.crt&sslkey=firstmover.key", true),
        ("channel_binding=prefer&connect_timeout=60&target_session_attrs=read-write", true),
    ] {
        site.agrees(query, &TRUSTING, connects);
    }
    let variables = [("PGSSLMODE", "require"), ("PGSSLROOTCERT", "other.crt")];
    site.agrees("sslsni=1", &variables, false);
    site.agrees("sslrootcert=ours.crt", &variables, true);

    let home = site.folder.path().join(".postgresql");
    fs::create_dir(&home).unwrap();
    let place = |from, to| fs::copy(site.folder.path().join(from), home.join(to)).unwrap();
    place("other.crt", "root.crt");
    site.agrees("sslmode=require", &TRUSTING, false);
    place("ours.crt", "root.crt");
    place("firstmover.crt", "postgresql.crt");
    place("firstmover.key", "postgresql.key");
    site.agrees("sslmode=verify-full&dbname=template1", &[], true);
    place("ours.crt", "root.crl");
    fails(&mut site.firstmover("migrate", "sslmode=verify-full"), 2, "root.crl");
}

#[test]
fn the_systems_roots_serve_only_with_the_hosts_name_checked() {
    let site = Site::start();
    let service = Process::spawn(site.firstmover("serve", "sslrootcert=system").envs(TRUSTING));
    assert_solved(&service.client().solve("", SMALL), SMALL_VALUE);
    let variable = ("PGSSLROOTCERT", "system");
    succeeds(site.firstmover("migrate", "").envs(TRUSTING).envs([variable]));
    let said = succeeds(site.firstmover("migrate", "sslmode=verify-full").envs(TRUSTING));
    assert!(said.contains("the system's roots are trusted"), "{said}");

    // A bad certificate is not waited out.
    let serve = |query| site.firstmover("serve --database-wait 1d", query);
    fails(&mut serve("sslrootcert=system"), 1, "TLS failed");
    fails(serve("sslrootcert=system&host=127.0.0.1").envs(TRUSTING), 1, "TLS failed");
    fails(serve("sslmode=verify-full&sslrootcert=other.crt").envs(TRUSTING), 1, "TLS failed");
    for weaker in ["sslrootcert=system&sslmode=require", "sslrootcert=system&sslmode=verify-ca"] {
        fails(&mut serve(weaker), 2, "needs sslmode=verify-full");
    }
}

#[test]
fn a_setting_that_cannot_be_honoured_is_named_and_the_password_is_not() {
    let home = tempfile::tempdir().unwrap();
    // This port is ours, and nothing answers on it.
    let unused = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let worker = |query: &str| {
        let mut worker = command("worker");
        let url = format!("postgres://me:hunter2@{}/jobs?{query}", unused.local_addr().unwrap());
        worker.env("DATABASE_URL", url).env("HOME", home.path());
        worker.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")));
        worker
    };
    for (query, named) in [
        ("channel_binding=require", "channel_binding"),
        ("sslmod=verify-full", "sslmod,"),
        ("pasword=hunter2", "pasword"),
        ("hunter2@host/jobs", "malformed name"),
        ("sslmode=verify_full", "it may be disable"),
        ("sslcrl=revoked.crl", "sslcrl"),
        ("gssencmode=require", "gssencmode"),
        ("require_auth=scram-sha-256", "require_auth"),
        ("ssl_min_protocol_version=TLSv1.3", "ssl_min_protocol_version"),
        ("target_session_attrs=standby", "target_session_attrs"),
        ("sslmode=require&sslrootcert=absent.crt", "sslrootcert absent.crt"),
        ("sslmode=require&sslrootcert=Cargo.toml", "not in PEM form"),
        ("sslkey=client.key", "needs its certificate"),
        ("host=127.0.0.1,127.0.0.2", "one host"),
        ("user=me#&sslmode=verify-full", "percent-encoded"),
    ] {
        assert!(!fails(&mut worker(query), 2, named).contains("hunter2"), "{query}");
    }
    for (variable, value) in [
        ("PGCHANNELBINDING", "require"),
        ("PGSSLMODE", "required"),
        ("PGREQUIRESSL", "1"),
        ("PGSSLCRL", "revoked.crl"),
        ("PGSERVICE", "production"),
    ] {
        fails(worker("").env(variable, value), 2, variable);
    }
}

/// The database's authority is `ours`, and the system's is `other`.
#[test]
fn a_webhook_trusts_the_systems_roots_while_the_database_trusts_only_its_own() {
    const SECOND: &str = "echo subjectAltName=DNS:localhost >extensions
        openssl req -new -key localhost.key -subj /CN=localhost |
            openssl x509 -req -CA other.crt -CAkey other.key -CAcreateserial \
                -extfile extensions -out public.crt";
    let site = Site::start();
    succeeds(isolated("sh").args(["-ec", SECOND]).current_dir(&site.folder));
    let [public, private] = ["public.crt", "localhost.crt"].map(|name| {
        let certificate = CertificateDer::from_pem_file(site.folder.path().join(name)).unwrap();
        let key = PrivateKeyDer::from_pem_file(site.folder.path().join("localhost.key")).unwrap();
        #[allow(deprecated, reason = "only one provider is built")]
        let config = ServerConfig::builder().with_no_client_auth();
        let config = Arc::new(config.with_single_cert(vec![certificate], key).unwrap());
        Receiver::behind("https://localhost", &["200 OK"], move |stream| {
            StreamOwned::new(ServerConnection::new(Arc::clone(&config)).unwrap(), stream)
        })
    });
    let flags = format!("serve --webhook-hosts {},{}", public.host, private.host);
    let mut command = site.firstmover(&flags, "sslmode=verify-full&sslrootcert=ours.crt");
    let process =
        Process::spawn(command.env("SSL_CERT_FILE", "other.crt").env_remove("SSL_CERT_DIR"));
    let api = process.client();
    let jobs = [&public, &private].map(|to| api.submit("", small_with("webhook", to.webhook())));
    api.await_delivery(&jobs[0], "delivered");
    assert_eq!(public.calls()[0].event()["type"], "job.completed");
    let error = process.await_log("webhook missed")["error"].to_string();
    assert!(error.contains("certificate") && private.calls().is_empty(), "{error}");
}
