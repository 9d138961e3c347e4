use std::{fmt::Debug, sync::Arc, time::Duration};

use axum::Router;
use cloud::{
    Access, Calendar, Clock, Keys, Priority, Route, Signature, Transport,
    kingsoft::Kingsoft,
    tencent::{
        enterprise::Enterprise,
        partner::{BillLine, Partner},
    },
};
use model::{Amount, Cause, Month, Uin, VendorFailure};
use sandbox::{Fault, Options, Quirks, Sandbox};

pub struct Vendor {
    pub sandbox: Sandbox,
    pub clock: Clock,
    /// Has a person's priority, and is not paced.
    pub partner: Partner,
    /// The first customer, whose total credit is 10,000.
    pub uin: Uin,
}

/// How a client differs from the usual one.
pub struct Client {
    pub endpoint: String,
    pub keys: sandbox::Keys,
    pub signature: Option<Signature>,
    pub priority: Priority,
    pub timeout: Duration,
    pub calendar: Option<Arc<dyn Calendar>>,
    pub clock: Clock,
}

impl Vendor {
    pub async fn start() -> Self {
        // The vendor's date is already a day ahead of the UTC date in the signature.
        let clock = Clock::starting_at("2026-11-01T01:00:00+08:00".parse().unwrap());
        let vendor_clock = clock.clone();
        let now = Arc::new(move || vendor_clock.now());
        let options = Options { customers: 130, rate_limits: false, now, ..Options::default() };
        let sandbox = Sandbox::start(options).await.unwrap();
        let partner = Client::usual(&sandbox, &clock).connect();
        Self { uin: sandbox.customers()[0].uin, sandbox, clock, partner }
    }

    pub fn client(&self) -> Client {
        Client::usual(&self.sandbox, &self.clock)
    }

    pub fn zone(&self) -> Enterprise {
        Enterprise::new(self.client().access())
    }

    pub fn kingsoft(&self) -> Kingsoft {
        Kingsoft::new(self.client().access())
    }

    pub fn signing(&self, signature: Signature) -> Client {
        Client { signature: Some(signature), ..self.client() }
    }

    pub fn as_customer(&self) -> Client {
        Client { keys: self.sandbox.customer_keys(), ..self.client() }
    }

    /// A client of a server that gives one reply to every call.
    pub async fn always_answering(&self, reply: impl ToString) -> Client {
        let reply = reply.to_string();
        self.answering_each(move |_| reply.clone()).await
    }

    /// `reply` is given the body of each request.
    pub async fn answering_each(
        &self,
        reply: impl Fn(String) -> String + Clone + Send + Sync + 'static,
    ) -> Client {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let endpoint = format!("http://{}", listener.local_addr().unwrap());
        let router = Router::new().fallback(move |body: String| std::future::ready(reply(body)));
        tokio::spawn(axum::serve(listener, router).into_future());
        Client { endpoint, keys: self.sandbox.temporary_keys(), ..self.client() }
    }

    /// Fails unless short pages, a wrong total and drifting types change nothing that is read.
    pub async fn assert_quirks_change_nothing<T: PartialEq + Debug>(
        &self,
        read: impl AsyncFn() -> T,
    ) {
        self.sandbox.set_quirks(Quirks::default());
        let plain = read().await;
        for quirks in [
            Quirks { page_cap: Some(1), ..Quirks::default() },
            Quirks { page_cap: Some(2), total: Some(0), ..Quirks::default() },
            Quirks { total: Some(1_000_000), drift: true, ..Quirks::default() },
        ] {
            self.sandbox.set_quirks(quirks.clone());
            assert_eq!(read().await, plain, "{quirks:?}");
        }
    }

    /// Loses the reply to a write, which must then have been sent once, run, and left in doubt.
    pub async fn lose_reply<T: Debug>(
        &self,
        action: &str,
        write: impl Future<Output = Result<T, VendorFailure>>,
    ) {
        let before = self.sandbox.calls().len();
        self.sandbox.inject(action, 1, Fault::LoseReply);
        assert_eq!(write.await.unwrap_err().cause, Cause::NoReply, "{action}");
        let calls = self.sandbox.calls().split_off(before);
        let calls: Vec<_> = calls.into_iter().map(|call| (call.action, call.error)).collect();
        assert_eq!(calls, [(action.to_owned(), None)]);
    }

    pub fn uins(&self) -> Vec<Uin> {
        self.sandbox.customers().iter().map(|customer| customer.uin).collect()
    }

    pub async fn october_bill(&self) -> Result<Vec<BillLine>, VendorFailure> {
        let (mut pages, mut lines) = (self.partner.bill(self.uin, october()), Vec::new());
        while let Some(page) = pages.next().await? {
            lines.extend(page);
        }
        Ok(lines)
    }
}

impl Client {
    fn usual(sandbox: &Sandbox, clock: &Clock) -> Self {
        Self {
            endpoint: sandbox.endpoint(),
            keys: sandbox.partner_keys(),
            signature: None,
            priority: Priority::Person,
            timeout: Transport::DEFAULT_TIMEOUT,
            calendar: None,
            clock: clock.clone(),
        }
    }

    pub fn connect(self) -> Partner {
        Partner::new(self.access())
    }

    pub fn access(self) -> Access {
        let sandbox::Keys { key_id, secret, token } = self.keys;
        let keys = Keys { id: key_id.into(), secret: secret.into(), token: token.map(Into::into) };
        let transport = Transport::new(self.clock, self.calendar, self.timeout).unwrap();
        let endpoint = Some(self.endpoint.parse().unwrap());
        let route = Route { endpoint, signature: self.signature, ..Route::default() };
        Access { transport, keys, route, priority: self.priority }
    }
}

pub fn october() -> Month {
    "2026-10".parse().unwrap()
}

pub fn usd(text: &str) -> Amount {
    text.parse().unwrap()
}

/// The vendor's code, of a failure that must be a definite refusal.
#[track_caller]
pub fn refusal<T: Debug>(outcome: Result<T, VendorFailure>) -> String {
    let failure = outcome.unwrap_err();
    assert_eq!(failure.cause, Cause::Refused, "{failure:?}");
    failure.code.unwrap()
}

/// One field of each item that was read.
#[track_caller]
pub fn each<T, F>(outcome: Result<Vec<T>, VendorFailure>, field: impl Fn(T) -> F) -> Vec<F> {
    outcome.unwrap().into_iter().map(field).collect()
}

pub fn owned<const N: usize>(texts: [&str; N]) -> [String; N] {
    texts.map(str::to_owned)
}
