//! Keeps the catalogues and the code in step.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Display,
    fs,
    path::{Path, PathBuf},
};

use access::audit;
use billing::{invoices, margin, moving_in, pricing};
use billing_pages::invoices::Shown;
use books::receivables;
use credit::{allocations, batches, onboarding, top_ups};
use customers::sub_resellers;
use fluent_syntax::{
    ast::{Entry, Resource},
    serializer::serialize,
};
use model::{Cause, Problem, Role, Tier};
use platform_pages::preferences::Theme;
use resources::{quotas, tags};
use resources_pages::places::Tab;
use strum::{IntoEnumIterator, VariantArray};
use urls::Section;
use usage::{bills, own_bills};
use wording::{Language, invoices::InvoiceFormat, key_of};
use workflow::{alerts, approvals};

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

fn texts_under(folder: &str, extension: &str) -> Vec<String> {
    let mut files = files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder));
    files.retain(|file| file.extension().is_some_and(|found| found == extension));
    files.iter().map(|file| fs::read_to_string(file).unwrap()).collect()
}

/// Each message's key, with the variables that it uses.
fn catalogue(language: Language) -> BTreeMap<String, BTreeSet<String>> {
    let mut all = BTreeMap::new();
    for text in texts_under(&format!("wording/locales/{language}"), "ftl") {
        let parsed = fluent_syntax::parser::parse(text.as_str());
        for entry in parsed.unwrap_or_else(|(_, errors)| panic!("{language}: {errors:?}")).body {
            let Entry::Message(message) = entry else { continue };
            let key = message.id.name;
            let written = serialize(&Resource { body: vec![Entry::Message(message)] });
            let earlier = all.insert(key.to_owned(), words_after("{ $", &written).collect());
            assert_eq!(earlier, None, "{language} has {key} twice");
        }
    }
    all
}

fn words_after<'a>(marker: &'a str, text: &'a str) -> impl Iterator<Item = String> + 'a {
    let is_in_name = |c: &char| c.is_ascii_alphanumeric() || *c == '-';
    text.split(marker).skip(1).map(move |rest| rest.chars().take_while(is_in_name).collect())
}

fn keys<T: Display>(group: &str, variants: impl IntoIterator<Item = T>) -> Vec<String> {
    variants.into_iter().map(|variant| key_of(group, variant)).collect()
}

fn keys_in_code() -> BTreeSet<String> {
    let unsettled =
        allocations::State::iter().filter(|state| *state != allocations::State::Applied);
    let changes = audit::Action::iter().filter(|action| action.has_outcome());
    let open_stages = onboarding::Stage::iter().filter(|stage| *stage != onboarding::Stage::Done);
    let pool_doubts = allocations::Doubt::iter().filter(|doubt| {
        !matches!(doubt, allocations::Doubt::Lookalike | allocations::Doubt::NoReferences)
    });
    let doubts =
        allocations::Doubt::iter().filter(|doubt| *doubt != allocations::Doubt::TotalUnmoved);
    let unfinished = audit::Outcome::iter().filter(|outcome| *outcome != audit::Outcome::Done);
    let of_enums = [
        keys("ability", connections::Ability::iter()),
        keys("without", connections::Ability::iter()),
        keys("assumption", desk::connection_check::Assumption::iter()),
        keys("difference", desk::connection_check::Assumption::iter()),
        keys("difference-detail", desk::connection_check::Assumption::iter()),
        keys("action", audit::Action::iter()),
        keys("advice", Cause::iter()),
        keys("age", receivables::Age::iter()),
        keys("alert-topic", alerts::AlertTopic::iter()),
        keys("alert-topic-detail", alerts::AlertTopic::iter()),
        keys("applicant-title", Tier::iter()),
        keys("applicants", Tier::iter()),
        keys("application", quotas::Status::iter()),
        keys("basis", pricing::Basis::iter()),
        keys("basis-detail", pricing::Basis::iter()),
        keys("batch-state", batches::BatchState::iter()),
        keys("bill-status", bills::BillStatus::iter()),
        keys("cause", Cause::iter()),
        keys("change-outcome", unfinished),
        keys("column", moving_in::Field::iter()),
        keys("first-step", moving_in::FirstStep::iter()),
        keys("first-step-detail", moving_in::FirstStep::iter()),
        keys("import", moving_in::Subject::iter()),
        keys("import-intro", moving_in::Subject::iter()),
        keys("import-rules", moving_in::Subject::iter()),
        keys("late-review", invoices::Review::iter()),
        keys("late-review-detail", invoices::Review::iter()),
        keys("company-strand", desk::company_timeline::CompanyStrand::iter()),
        keys("correction", invoices::Correction::iter()),
        keys("correction-detail", invoices::Correction::iter()),
        keys("cost-basis", own_bills::CostBasis::iter()),
        keys("cost-dimension", own_bills::CostDimension::iter()),
        keys("cost-span", own_bills::CostSpan::iter()),
        keys("dimension", bills::Dimension::iter()),
        keys("document", invoices::Kind::iter()),
        keys("done", changes),
        keys("doubt", doubts.clone()),
        keys("doubt-detail", doubts),
        keys("effect", quotas::Effect::iter()),
        keys("ending", allocations::Ending::iter()),
        keys("field", bills::Field::iter()),
        keys("file-format", InvoiceFormat::iter()),
        keys("filter", customers::CustomerFilter::iter()),
        keys("hindrance", invoices::Obstacle::iter().map(<&str>::from)),
        keys("hold", top_ups::Hold::iter()),
        keys("invite", Tier::iter()),
        keys("invoice-status", invoices::Status::iter()),
        keys("item-direction", pricing::Direction::iter()),
        keys("kind", connections::Kind::iter()),
        keys("kind-detail", connections::Kind::iter()),
        keys("language", Language::iter()),
        keys("mail-state", invoices::MailState::iter()),
        keys("margin-by", margin::View::iter()),
        keys("margin-subject", margin::View::iter()),
        keys("placeholder", billing::business::Placeholder::iter()),
        keys("medium", alerts::Medium::iter()),
        keys("medium-hint", alerts::Medium::iter()),
        keys("need", approvals::Need::iter()),
        keys("no-change", bills::Obstacle::iter()),
        keys("obstacle", invoices::Obstacle::iter().map(<&str>::from)),
        keys("outage", platform::Outage::iter().map(<&str>::from)),
        keys("own-pay-mode", own_bills::PayMode::iter()),
        keys("own-type", own_bills::TransactionType::iter()),
        keys("partner-role", sub_resellers::PartnerRole::iter()),
        keys("payment", bills::Payment::iter()),
        keys("pool-doubt", pool_doubts.clone()),
        keys("pool-doubt-detail", pool_doubts),
        keys("price-add", pricing::PriceKind::iter()),
        keys("price-edit", pricing::PriceKind::iter()),
        keys("price-remove", pricing::PriceKind::iter()),
        keys("price-save", pricing::PriceKind::iter()),
        keys("problem", Problem::iter().map(Problem::name).filter(|name| !name.is_empty())),
        keys("problem", access::AccessProblem::iter().map(<&str>::from)),
        keys("problem", connections::ConnectionProblem::iter().map(<&str>::from)),
        keys("problem", workflow::WorkflowProblem::iter().map(<&str>::from)),
        keys("problem", customers::CustomerProblem::iter().map(<&str>::from)),
        keys("problem", usage::UsageProblem::iter().map(<&str>::from)),
        keys("problem", credit::CreditProblem::iter().map(<&str>::from)),
        keys("problem", resources::ResourceProblem::iter().map(<&str>::from)),
        keys("problem", billing::BillingProblem::iter().map(<&str>::from)),
        keys("problem", books::BooksProblem::iter().map(<&str>::from)),
        keys("recurrence", pricing::Recurrence::iter()),
        keys("recurrence-detail", pricing::Recurrence::iter()),
        keys("resource-kind", tags::ResourceKind::iter()),
        keys("retag", tags::Mode::iter()),
        keys("retag-detail", tags::Mode::iter()),
        keys("role", Role::VARIANTS),
        keys("role-detail", Role::VARIANTS),
        keys("rows", batches::RowFilter::iter()),
        keys("rule-direction", pricing::Direction::iter()),
        keys("script", platform_pages::imports::Script::iter()),
        keys("second-person", approvals::SecondPerson::iter()),
        keys("second-person-detail", approvals::SecondPerson::iter()),
        keys("section", Section::iter()),
        keys("security", alerts::Security::iter()),
        keys("security-detail", alerts::Security::iter()),
        keys("shown", Shown::iter()),
        keys("stage", open_stages),
        keys("standing", customers::Standing::iter()),
        keys("state", allocations::State::iter()),
        keys("state-detail", unsettled),
        keys("strand", desk::timeline::Strand::iter()),
        keys("subject", credit::requests::Subject::iter()),
        keys("sync-kind", connections::runs::SyncKind::iter()),
        keys("sync-part", desk::alerts::SyncPart::iter()),
        keys("tab", Tab::iter()),
        keys("theme", Theme::iter()),
        keys("tier", Tier::iter()),
        keys("tier-kind", pricing::TierKind::iter()),
        keys("tier-kind-detail", pricing::TierKind::iter()),
        keys("title", invoices::Title::iter()),
        keys("topic", audit::Topic::iter()),
        keys("verdict", approvals::Verdict::iter()),
        keys("verification", customers::Verification::iter()),
        keys("via", access::Via::iter()),
    ];
    let code = ["pages", "wording"].map(|folder| texts_under(folder, "rs").concat()).concat();
    let code: String = code.split_whitespace().collect();
    // `format!("…")` ends the same way.
    let code = code.replace("format!", "");
    words_after("t!(\"", &code).chain(of_enums.concat()).collect()
}

#[test]
fn the_catalogue_holds_exactly_what_the_code_asks_for() {
    let (held, asked_for) = (catalogue(Language::English).into_keys().collect(), keys_in_code());
    assert_eq!(Vec::from_iter(asked_for.difference(&held)), Vec::<&String>::new(), "missing");
    assert_eq!(Vec::from_iter(held.difference(&asked_for)), Vec::<&String>::new(), "unused");
}

#[test]
fn every_language_has_every_message_with_the_same_variables() {
    let english = BTreeSet::from_iter(catalogue(Language::English));
    for language in Language::iter() {
        let translated = BTreeSet::from_iter(catalogue(language));
        let differing = Vec::from_iter(english.symmetric_difference(&translated));
        assert!(differing.is_empty(), "{language}: {differing:?}");
    }
}
