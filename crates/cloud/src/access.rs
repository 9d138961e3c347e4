use crate::{Endpoint, Keys, Priority, RootDomain, Transport};

/// Everything that a client needs in order to call as one account.
#[derive(Clone)]
pub struct Access {
    pub transport: Transport,
    pub keys: Keys,
    pub route: Route,
    pub priority: Priority,
}

/// How a connection departs from the vendor's usual hosts and signature.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Route {
    /// Stands in for every host, so it wins over a root domain.
    pub endpoint: Option<Endpoint>,
    /// Of an enterprise zone.
    pub root_domain: Option<RootDomain>,
    /// One that the service does not know counts as none.
    pub signature: Option<Signature>,
}

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::VariantNames,
)]
pub enum Signature {
    /// Kingsoft's default.
    #[strum(serialize = "v4")]
    V4,
    /// Kingsoft's other one.
    #[strum(serialize = "1.0")]
    V1,
    /// The default of Tencent's API 2.0.
    #[strum(serialize = "hmac-sha256")]
    HmacSha256,
    /// The other one of API 2.0.
    #[strum(serialize = "hmac-sha1")]
    HmacSha1,
}

#[cfg(test)]
impl Access {
    /// For tests that write a request and never send it.
    pub(crate) fn example(route: Route) -> Self {
        let transport = Transport::new(crate::Clock::system(), None, Transport::DEFAULT_TIMEOUT);
        let keys = Keys { id: "AKLTexample".into(), secret: "secret".into(), token: None };
        Self { transport: transport.unwrap(), keys, route, priority: Priority::Person }
    }
}
