//! Which sections there are, and where each begins.

use access::Actor;
use connections::{Connection, Feature, Kind};
use urls::Section;

use super::Glyph;

type UrlOf = fn(&str) -> String;

/// The sections within a connection, each with what its kind must support.
const SECTIONS: &[(Section, Option<Feature>, Glyph, UrlOf)] = &[
    (Section::Overview, None, Glyph::Tiles, urls::overview),
    (Section::Customers, Some(Feature::Reselling), Glyph::Building, urls::customers),
    (Section::Onboarding, Some(Feature::Reselling), Glyph::Door, urls::onboarding),
    (Section::SubResellers, Some(Feature::Reselling), Glyph::Branches, urls::sub_resellers),
    (Section::Batches, Some(Feature::Reselling), Glyph::Rows, urls::batches),
    (Section::TopUps, Some(Feature::Reselling), Glyph::Refresh, urls::top_ups),
    (Section::Bills, Some(Feature::Reselling), Glyph::Receipt, urls::latest_bills),
    (Section::Margin, Some(Feature::Reselling), Glyph::Gauge, urls::latest_margin),
    (Section::OwnBills, Some(Feature::OwnBills), Glyph::Receipt, urls::latest_own_bills),
    (Section::Costs, Some(Feature::OwnBills), Glyph::Search, urls::costs),
    (Section::Vouchers, Some(Feature::Vouchers), Glyph::Ticket, urls::vouchers),
    (Section::Discounts, Some(Feature::Reselling), Glyph::Percent, urls::discounts),
    (Section::Projects, Some(Feature::Projects), Glyph::Box, urls::projects),
    (Section::Directories, Some(Feature::Zone), Glyph::Folder, urls::directories),
    (Section::Quotas, Some(Feature::ProductQuotas), Glyph::Sliders, urls::quota_products),
    (Section::Applications, Some(Feature::ProductQuotas), Glyph::Receipt, urls::applications),
    (Section::Tags, Some(Feature::Tags), Glyph::Tag, urls::tags),
    (Section::TaggedResources, Some(Feature::Tags), Glyph::Box, urls::tagged_resources),
];

pub fn sections_of(kind: Kind) -> impl Iterator<Item = (Section, Glyph, UrlOf)> {
    let offered =
        SECTIONS.iter().filter(move |(_, needed, ..)| needed.is_none_or(|one| kind.supports(one)));
    offered.map(|&(section, _, glyph, url_of)| (section, glyph, url_of))
}

pub type Shared = (Section, Glyph, &'static str);

/// What waits for a person, over all connections.
pub fn inboxes(connections: &[Connection]) -> impl Iterator<Item = Shared> + use<> {
    let has_quotas = connections.iter().any(|one| one.kind.supports(Feature::Pressure));
    [
        (Section::Approvals, Glyph::Check, urls::APPROVALS),
        (Section::Attention, Glyph::Alert, urls::ATTENTION),
        (Section::Alerts, Glyph::Bell, urls::ALERTS),
    ]
    .into_iter()
    .chain(has_quotas.then_some((Section::Pressure, Glyph::Gauge, urls::PRESSURE)))
}

/// From prices to cash. They span all connections, and need one that resells.
pub fn business_sections(connections: &[Connection]) -> impl Iterator<Item = Shared> + use<> {
    let resells = connections.iter().any(|one| one.kind.supports(Feature::Reselling));
    [
        (Section::Companies, Glyph::Folder, urls::COMPANIES),
        (Section::Prices, Glyph::Tag, urls::PRICES),
        (Section::Close, Glyph::Calendar, urls::LATEST_CLOSE),
        (Section::Invoices, Glyph::Receipt, urls::INVOICES),
        (Section::Receivables, Glyph::Banknote, urls::RECEIVABLES),
    ]
    .into_iter()
    .filter(move |_| resells)
}

/// The sections about the desk itself that the actor may open.
pub fn desk_sections(actor: &Actor) -> impl Iterator<Item = Shared> {
    [
        (Section::Users, Glyph::Person, urls::USERS),
        (Section::Connections, Glyph::Cloud, urls::CONNECTIONS),
        (Section::Settings, Glyph::Sliders, urls::SETTINGS),
        (Section::Status, Glyph::Pulse, urls::STATUS),
        (Section::Audit, Glyph::Clock, urls::AUDIT),
    ]
    .into_iter()
    .filter(|(.., url)| urls::permission_for(url).is_some_and(|needed| actor.can(needed)))
}
