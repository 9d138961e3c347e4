use std::fs;

use access::AccessProblem;
use connections::{NewConnection, runs::Part};
use credit::allocations::State;
use model::{Cause, Role};
use sandbox::Fault;

use crate::harness::*;

#[tokio::test]
async fn the_database_holds_no_key_password_or_token_in_plain_text() {
    let world = World::new().await;
    let (desk, actor, keys) = (&world.desk, &world.operator, world.sandbox.temporary_keys());
    let temporary = NewConnection { keys: typed(keys.clone()), ..world.new_connection("visible") };
    desk.connections.add_connection(actor, temporary).await.unwrap();
    // Failures are stored, and a vendor's may quote the request.
    let quoting = Fault::Error(format!("AuthFailure.{keys:?}"));
    world.sandbox.inject("*", usize::MAX, quoting);
    assert_eq!(vendor_cause(desk.sync(actor, "visible", Part::Customers).await), Cause::WrongKey);

    let (link, session) =
        (desk.access.issue_setup_token().await.unwrap().unwrap(), platform::random_token());
    desk.access
        .create_session(&session, world.actor(Role::Finance).await.user_id(), "")
        .await
        .unwrap();
    let api_token = desk.access.create_token(actor, "finance", Default::default()).await.unwrap();
    assert_eq!(
        refused(desk.access.sign_in(PASSWORD, "typed into the wrong field".into(), None).await),
        AccessProblem::WrongCredentials
    );

    let dump = world.storage.dump().await;
    assert!(dump.contains("visible") && dump.contains("AuthFailure.") && dump.contains("argon2id"));
    let vendor_token = keys.token.unwrap();
    for secret in [&keys.key_id, &keys.secret, &vendor_token, PASSWORD, &link, &session, &api_token]
    {
        assert!(!dump.contains(secret), "{secret}");
    }
}

#[tokio::test]
async fn with_a_wrong_or_missing_master_key_nothing_is_sent_until_the_right_one_is_back() {
    let world = World::synced().await;
    let file = world.storage.data_dir().join("master.key");
    let (right_key, calls) = (fs::read(&file).unwrap(), world.sandbox.calls());
    fs::remove_file(&file).unwrap();
    let restarted = world.second_desk().await;
    let sync = restarted.sync(&world.operator, CONNECTION, Part::Credit).await;
    assert_eq!((vendor_cause(sync), file.exists()), (Cause::KeyUnreadable, false));

    fs::write(&file, platform::random_token()).unwrap();
    let waiting = world.allocate("form", "100").await;
    let cause = waiting.failure.clone().unwrap().cause;
    assert_eq!((waiting.state, cause), (State::Queued, Cause::KeyUnreadable));
    assert_eq!(world.sandbox.calls(), calls);

    fs::write(&file, right_key).unwrap();
    world.work_later().await;
    assert_eq!(world.reload(&waiting).await.state, State::Applied);
}

#[cfg(unix)]
#[tokio::test]
async fn only_their_owner_can_read_the_files_in_a_data_folder_that_was_there_before() {
    use std::os::unix::fs::PermissionsExt;
    let world = World::new().await;
    let files = ["master.key", "desk.db", "desk.db-wal", "desk.db-shm"];
    let files = if world.storage.is_postgres() { &files[..1] } else { &files };
    for _ in ["as they are made", "after an earlier version left them open"] {
        world.second_desk().await;
        for path in files.iter().map(|name| world.storage.data_dir().join(name)) {
            assert_eq!(
                fs::metadata(&path).unwrap().permissions().mode() & 0o777,
                0o600,
                "{path:?}"
            );
            fs::set_permissions(path, fs::Permissions::from_mode(0o644)).unwrap();
        }
    }
}

#[tokio::test]
async fn a_killed_command_leaves_no_dump_and_one_left_earlier_is_cleared_away() {
    use std::{io::Write, time::SystemTime};
    let world = World::new().await;
    let folder = world.storage.data_dir();
    let names = || {
        let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
        std::collections::BTreeSet::from_iter(entries)
    };
    let before = names();
    let mut dump = platform::PrivateFile::replacing(&folder.join("dump")).unwrap();
    dump.write_all(b"all the data").unwrap();
    assert_eq!(names(), before);

    let left = fs::File::create(folder.join(".unfinished-AbCdEf")).unwrap();
    left.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    world.second_desk().await;
    assert_eq!(names(), before);
}
