use std::{
    fs,
    fs::File,
    io::{BufRead, BufReader, Read, Seek, SeekFrom, Write},
    path::PathBuf,
    process::{Child, ChildStdout, Command, ExitStatus, Output, Stdio},
};

use desk::{Desk, Settings};
use sandbox::{Keys, Sandbox};
use secrecy::ExposeSecret;
use tokio::task::spawn_blocking;

use super::{
    PASSWORD,
    calendar::{SECONDS_AHEAD, clock},
    eventually,
    storage::Storage,
};

pub struct Installation {
    pub storage: Storage,
    /// Off only for a sandbox whose own rate limits are lifted.
    pub is_paced: bool,
    /// `None` leaves it to the product.
    pub second_factor_for: Option<&'static str>,
    /// More of the program's environment.
    pub variables: Vec<(&'static str, String)>,
}

#[derive(Debug)]
pub struct Finished {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Killed when dropped.
pub struct Running {
    pub url: String,
    child: Child,
    stdout: BufReader<ChildStdout>,
    log: PathBuf,
}

impl Installation {
    pub async fn new() -> Self {
        let (storage, variables) = (Storage::new().await, Vec::new());
        Self { storage, is_paced: true, second_factor_for: Some("nobody"), variables }
    }

    /// A node in the test's own process.
    pub async fn open(&self) -> Desk {
        Desk::open(Settings { clock: clock(), ..self.storage.settings() }).await.unwrap()
    }

    fn command(&self) -> Command {
        // Ignoring this signal lets a limit on the size of files stand in for a full disk.
        let mut command = Command::new("/bin/sh");
        command.args([
            "-c",
            r#"trap '' XFSZ; exec "$0" "$@""#,
            env!("CARGO_BIN_EXE_reseller-desk"),
        ]);
        // Far from UTC+8, where the vendor keeps its books.
        command
            .env_clear()
            .env("TZ", "America/Los_Angeles")
            .env("DESK_TEST_SECONDS_AHEAD", SECONDS_AHEAD.to_string())
            .env("DESK_DATA_DIR", self.storage.data_dir());
        command.envs(self.second_factor_for.map(|who| ("DESK_SECOND_FACTOR_FOR", who)));
        command.envs(self.variables.iter().cloned());
        if !self.is_paced {
            command.env("DESK_TEST_UNPACED", "true");
        }
        if let Some(url) = self.storage.settings().database_url {
            command.env("DESK_DATABASE_URL", url.expose_secret());
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub async fn run(&self, arguments: &str, stdin: &str) -> Finished {
        let mut child = self.command().args(arguments.split(' ')).spawn().unwrap();
        // A command that fails early does not read it.
        let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
        spawn_blocking(|| child.wait_with_output()).await.unwrap().unwrap().into()
    }

    /// No file can grow beyond `bytes`.
    pub async fn run_with_little_disk(&self, bytes: usize, arguments: &str) -> Finished {
        let unlimited = self.command();
        let mut command = Command::new("prlimit");
        command
            .arg(format!("--fsize={bytes}"))
            .arg(unlimited.get_program())
            .args(unlimited.get_args());
        command
            .env_clear()
            .envs(unlimited.get_envs().filter_map(|(name, value)| Some((name, value?))));
        command.args(arguments.split(' '));
        spawn_blocking(move || command.output()).await.unwrap().unwrap().into()
    }

    /// For a sandbox whose own rate limits are lifted.
    pub fn spawn_unpaced(&self, arguments: &str) -> Child {
        self.command().args(arguments.split(' ')).env("DESK_TEST_UNPACED", "true").spawn().unwrap()
    }

    pub async fn add_user(&self, role: &str) {
        self.run(&format!("user add {role} --role {role} --password-stdin"), PASSWORD)
            .await
            .succeeded();
    }

    pub async fn connect(&self, name: &str, sandbox: &Sandbox) {
        self.connect_as(name, "tencent-partner", sandbox.partner_keys(), sandbox).await;
    }

    pub async fn connect_as(&self, name: &str, kind: &str, keys: Keys, sandbox: &Sandbox) {
        let (id, endpoint) = (keys.key_id, sandbox.endpoint());
        let add = format!(
            "connection add {name} --kind {kind} --key-id {id} --secret-stdin --endpoint {endpoint}"
        );
        self.run(&add, &keys.secret).await.succeeded();
    }

    pub async fn connect_with(&self, name: &str, sandbox: &Sandbox, key_id: &str, stdin: &str) {
        let keys = Keys { key_id: key_id.to_owned(), secret: stdin.to_owned(), token: None };
        self.connect_as(name, "tencent-partner", keys, sandbox).await;
    }

    /// Logs all that it can, so that a test can look for secrets there.
    pub async fn serve(&self, arguments: &[&str]) -> Running {
        self.serve_logging(Some("debug"), arguments).await
    }

    pub async fn serve_logging(&self, filter: Option<&str>, arguments: &[&str]) -> Running {
        let log = self.storage.data_dir().join(format!("{}.log", platform::random_token()));
        let mut command = self.command();
        command.args(["serve", "--listen", "127.0.0.1:0"]).args(arguments);
        command.envs(filter.map(|filter| ("DESK_LOG", filter)));
        let mut child = command.stderr(File::create(&log).unwrap()).spawn().unwrap();
        let stdout = BufReader::new(child.stdout.take().unwrap());
        let mut running = Running { url: String::new(), child, stdout, log };
        let first_line = running.next_line();
        running.url = first_line.rsplit(' ').next().unwrap().to_owned();
        assert!(running.url.starts_with("http://127.0.0.1:"), "{}", running.log());
        running
    }
}

impl From<Output> for Finished {
    fn from(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Self { code: output.status.code().unwrap(), stdout, stderr }
    }
}

impl Finished {
    #[track_caller]
    pub fn failed_with(self, words: &str) {
        assert!(self.code == 1 && self.stderr.contains(words), "{words}: {self:?}");
    }

    #[track_caller]
    pub fn succeeded(self) -> String {
        assert_eq!(self.code, 0, "{self:?}");
        self.stdout
    }
}

impl Running {
    pub fn next_line(&mut self) -> String {
        let mut line = String::new();
        self.stdout.read_line(&mut line).unwrap();
        line.trim_end().to_owned()
    }

    /// While it is full, this process can write to no file.
    pub fn set_disk_full(&self, is_full: bool) {
        let limit = if is_full { "--fsize=0:" } else { "--fsize=unlimited:" };
        let set =
            Command::new("prlimit").args([limit, &format!("--pid={}", self.child.id())]).status();
        assert!(set.unwrap().success());
    }

    /// With SIGKILL, so it has no chance to tidy up.
    pub fn kill(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }

    /// What has been logged after the first `read` bytes, which it moves on.
    pub fn log_since(&self, read: &mut u64) -> String {
        let (mut file, mut bytes) = (File::open(&self.log).unwrap(), Vec::new());
        file.seek(SeekFrom::Start(*read)).unwrap();
        *read += file.read_to_end(&mut bytes).unwrap() as u64;
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// With SIGTERM, as a service manager does.
    pub fn terminate(&self) {
        let kill = format!("kill -TERM {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub async fn ended(&mut self) -> ExitStatus {
        eventually(async || self.child.try_wait().unwrap()).await
    }

    pub fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.kill();
    }
}
