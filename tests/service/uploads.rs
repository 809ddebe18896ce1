//! Large, packed and slow bodies.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::support::client::read_all;
use crate::support::games::{SMALL, SMALL_VALUE, assert_solved};
use crate::support::{eventually, serve};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 1).unwrap()
}

fn archive(bytes: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("A.npy", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(bytes).unwrap();
    archive.finish().unwrap().into_inner()
}

fn head(length: usize) -> String {
    format!("POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n")
}

#[test]
fn packed_bodies_are_read_with_or_without_their_header() {
    let service = serve("");
    for (name, packed) in [("gzip", gzip(SMALL.as_bytes())), ("zstd", zstd(SMALL.as_bytes()))] {
        let declaring = service.api.with("Content-Encoding", name);
        assert_solved(&declaring.solve("", &packed), SMALL_VALUE);
        assert_solved(&service.api.solve("", &packed), SMALL_VALUE);
        declaring.post("/v1/jobs", &packed[..packed.len() - 3]).problem(400, "invalid_body");
    }
    let skippable = [&b"\x50\x2a\x4d\x18\x02\0\0\0hi"[..], &zstd(SMALL.as_bytes())].concat();
    assert_solved(&service.api.solve("", skippable), SMALL_VALUE);
    let unknown = service.api.with("Content-Encoding", "br").post("/v1/jobs", SMALL);
    unknown.problem(415, "unsupported_encoding");
}

#[test]
fn a_game_is_read_whatever_its_content_type() {
    let service = serve("");
    for media_type in ["text/plain", "application/json", "application/octet-stream"] {
        let api = service.api.with("Content-Type", media_type);
        assert_solved(&api.solve("", r#"NFG 1 R "" { "a" "b" } { 1 2 } 0 3 0 5"#), "5");
    }
}

#[test]
fn a_body_over_the_limit_is_refused_however_it_comes() {
    let service = serve("--workers 0 --max-body 64KiB");
    let large = vec![b' '; 1 << 20];
    for body in [gzip(&large), zstd(&large), archive(&large), gzip(&archive(&large)), large] {
        assert!(
            service.api.post("/v1/jobs", body).problem(413, "body_too_large").contains("65536")
        );
    }
    let declared = read_all(service.api.begin(head(1 << 40)));
    assert!(declared.starts_with("HTTP/1.1 413"), "{declared}");
    let chunked = "POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n";
    let endless = read_all(service.api.begin(format!("{chunked}fffff\r\n{}", " ".repeat(70_000))));
    assert!(endless.starts_with("HTTP/1.1 413"), "{endless}");
}

#[test]
#[cfg(target_os = "linux")]
fn what_claims_to_be_huge_is_refused_under_a_memory_cap() {
    let database = crate::support::Database::create();
    let mut capped = crate::support::process::isolated("sh");
    capped.args(["-c", "ulimit -d 262144; exec \"$0\" serve", crate::support::process::BINARY]);
    // Thread stacks count towards the cap, so their number must not depend on the machine.
    capped.env("DATABASE_URL", &database.url).env("TOKIO_WORKER_THREADS", "2");
    let process = crate::support::Process::spawn(&mut capped);
    let api = process.client();

    let two_gibibytes = zstd(&vec![b' '; 1 << 24]).repeat(128);
    api.post("/v1/jobs", two_gibibytes).problem(413, "body_too_large");
    let npy = |shape: &str| {
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}\n");
        [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes()].concat()
    };
    let nfg =
        |shape: &str| format!("NFG 1 R \"\" {{ \"a\" \"b\" }} {{ {shape} }} 1 2").into_bytes();
    for body in [npy("2, 900000, 900000"), nfg("900000 900000")] {
        api.post("/v1/jobs", body).problem(422, "limit_exceeded");
    }
    for within_limits_but_short in [npy("2, 5000, 6000"), nfg("5000 6000")] {
        assert_eq!(api.post("/v1/jobs", within_limits_but_short).status, 422);
    }
    assert_solved(&api.solve("", SMALL), SMALL_VALUE);
}

#[test]
fn uploads_share_a_bounded_memory_and_give_it_back() {
    let service = serve("--workers 0 --request-memory 1MiB");
    let padded = format!("{SMALL}{}", " ".repeat(600_000));
    let post_until = |status| {
        let reply = service.api.post("/v1/jobs", &padded);
        (reply.status == status).then_some(reply)
    };
    let (stalled, refusal) = eventually("a refusal", || {
        let stalled = service.api.begin(head(padded.len() + 1) + &padded);
        post_until(503).map(|refusal| (stalled, refusal))
    });
    refusal.problem(503, "busy");
    assert!(refusal.header("retry-after").is_some());
    eventually("room for a small job", || {
        (service.api.post("/v1/jobs", SMALL).status == 202).then_some(())
    });
    drop(stalled);
    eventually("room", || post_until(202));
}

#[test]
fn a_client_that_stalls_is_dropped() {
    let service = serve("--workers 0 --client-timeout 0.5");
    let silent = service.api.begin("");
    let in_head = service.api.begin("POST /v1/jobs HTTP/1.1\r\nHo");
    let in_body = service.api.begin(head(100) + "{");
    let mut trickling = service.api.begin(head(1_000_000));
    trickling.set_nonblocking(true).unwrap();
    eventually("an answer", || {
        trickling.write_all(b" ").unwrap();
        trickling.peek(&mut [0]).ok()
    });
    trickling.set_nonblocking(false).unwrap();
    for stream in [in_body, trickling] {
        assert!(read_all(stream).starts_with("HTTP/1.1 408"));
    }
    for stream in [silent, in_head] {
        assert_eq!(read_all(stream), "");
    }
    assert_eq!(service.database.count("jobs"), 0);
}

#[test]
fn a_reply_says_so_when_an_unread_body_ends_its_connection() {
    let service = serve("--workers 0");
    let connection = |path| service.api.post(path, SMALL).header("connection").map(str::to_owned);
    assert_eq!(connection("/v1/jobs?wait=never").as_deref(), Some("close"));
    assert_eq!(connection("/v1/jobs"), None);
}
