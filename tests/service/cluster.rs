//! The private Postgres.

use std::path::{Path, PathBuf};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::client::path;
use crate::support::games::{SLOW, SMALL, SMALL_VALUE, assert_no_worse, assert_solved};
use crate::support::process::command;
use crate::support::{Process, eventually};

fn pid_file(data_dir: &Path) -> PathBuf {
    data_dir.join("postgres/data/postmaster.pid")
}

#[test]
fn a_private_cluster_is_made_guarded_revived_stopped_and_reused() {
    let folder = tempfile::tempdir().unwrap();
    let mut data_dir = folder.path().join("with space, comma");
    if cfg!(target_os = "linux") {
        // Too long for a socket, and closed to the account that root runs Postgres as.
        let closed = std::os::unix::fs::PermissionsExt::from_mode(0o700);
        std::fs::set_permissions(&folder, closed).unwrap();
        data_dir.push("long".repeat(30));
    }
    let mut first = Process::private(&data_dir, "");
    let api = first.client();
    let job = api.solve("", SMALL);

    let mut rival = Process::private(&data_dir, "");
    assert_eq!(rival.wait().code(), Some(1));
    assert!(rival.log().contains("another firstmover is using"), "{}", rival.log());

    let pid = std::fs::read_to_string(pid_file(&data_dir)).unwrap();
    kill(Pid::from_raw(pid.lines().next().unwrap().parse().unwrap()), Signal::SIGKILL).unwrap();
    first.await_log("starting it again");
    eventually("readiness", || (api.get("/readyz").status == 200).then_some(()));

    assert!(first.terminate().success());
    assert!(!pid_file(&data_dir).exists());
    let second = Process::private(&data_dir, "");
    assert_eq!(second.client().job(&path(&job)), job);
}

#[test]
fn a_killed_serve_loses_no_job_of_its_private_cluster() {
    let (game, value) = &*SLOW;
    let folder = tempfile::tempdir().unwrap();
    let data_dir = folder.path().join("with space, comma");
    let mut victim = Process::private(&data_dir, "--workers 1 --lease 2");
    let api = victim.client();
    let (running, queued) = (api.submit("", game), api.submit("", SMALL));
    let before = api.await_attempt(&running, 1);
    victim.kill();

    let heir = Process::private(&data_dir, "");
    let api = heir.client();
    assert_no_worse(&before["progress"], &api.job(&running)["progress"]);
    heir.await_log("resumed from its best strategy");
    assert_solved(&api.await_end(&running), value);
    assert_solved(&api.await_end(&queued), SMALL_VALUE);
}

#[test]
fn missing_programs_give_a_message_that_says_what_to_install() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = command("serve");
    command.arg("--data-dir").arg(folder.path()).arg("--postgres-bin").arg(folder.path());
    let mut process = Process::spawn(&mut command);
    assert_eq!(process.wait().code(), Some(1));
    assert!(process.log().contains("apt-get install postgresql"), "{}", process.log());
}
