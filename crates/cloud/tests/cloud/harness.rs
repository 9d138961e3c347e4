use std::{sync::Arc, time::Duration};

use cloud::{
    Calendar, Clock, Keys, Priority, Transport,
    tencent::partner::{BillLine, Partner},
};
use model::{Amount, Month, Uin, VendorFailure};
use sandbox::{Options, Sandbox};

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
            priority: Priority::Person,
            timeout: Transport::DEFAULT_TIMEOUT,
            calendar: None,
            clock: clock.clone(),
        }
    }

    pub fn connect(self) -> Partner {
        let sandbox::Keys { key_id, secret, token } = self.keys;
        let keys = Keys { id: key_id.into(), secret: secret.into(), token: token.map(Into::into) };
        let transport = Transport::new(self.clock, self.calendar, self.timeout).unwrap();
        Partner::new(transport, keys, Some(self.endpoint.parse().unwrap()), self.priority)
    }
}

pub fn october() -> Month {
    "2026-10".parse().unwrap()
}

pub fn usd(text: &str) -> Amount {
    text.parse().unwrap()
}
