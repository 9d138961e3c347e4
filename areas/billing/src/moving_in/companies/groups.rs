//! Gathers a table's rows into the companies that it names.

use std::collections::{BTreeMap, btree_map::Entry};

use access::prelude::*;
use tables::{Sum, Table};

use super::{
    accounts::Accounts,
    details::{CLEAR, DETAILS, normal_form},
};
use crate::{
    BillingProblem,
    business::MAX_NAME_CHARS,
    companies::Owned,
    moving_in::{
        Field,
        directory::{Directory, likeness, spelling},
        sheet::{Notes, Sheet},
    },
};

/// The rows that name one company.
pub(super) struct Group<'a> {
    pub(super) row: usize,
    pub(super) name: String,
    /// Each with its row, and as the company that has it last holds it.
    pub(super) accounts: Vec<(usize, &'a Owned)>,
    /// Each with the first row that gives it.
    pub(super) details: BTreeMap<Field, (usize, String)>,
    /// With their rows and texts. They can be compared only once the currency is known.
    pub(super) credit_limits: Vec<(usize, String, Sum)>,
    pub(super) names_accounts: bool,
}

/// In the order of their first rows. `connections` are the names of those that the actor reaches.
pub(super) fn groups<'a>(
    actor: &Actor,
    connections: &[String],
    directory: &'a Directory,
    sheet: &mut Sheet,
) -> Vec<Group<'a>> {
    let known = Accounts::of(actor, connections, directory);
    let names = sheet.words(Field::Company, |name| input::line(name, MAX_NAME_CHARS));
    let (connections, ids) =
        (sheet.texts(Field::Connection), sheet.read(Field::Account, Table::ids));
    let numbers = sheet.table.uins(&Field::Account.column());
    let details = DETAILS.map(|(field, _)| (field, detail_cells(field, sheet)));
    let limits = sheet.table.sums(&Field::CreditLimit.column(), &[]);

    let (rows, notes) = (sheet.table.row_numbers(), &mut sheet.notes);
    let (mut groups, mut listed) = (BTreeMap::<String, Group>::new(), BTreeMap::new());
    for (index, (row, limit)) in rows.into_iter().zip(limits).enumerate() {
        let (connection, id) = (connections[index].as_deref(), ids[index].as_deref());
        let number = numbers[index].as_ref().ok().map(Uin::to_string);
        let account =
            connection.or(id).and_then(|_| known.find(row, (connection, id), number, notes));
        let account = account.filter(|Owned { account, company_id, .. }| {
            let first = *listed.entry(account.row).or_insert(row);
            let problem = match directory.companies[company_id].is_visible_to(actor) {
                false => Err(BillingProblem::OutOfReach),
                true if first != row => Err(BillingProblem::RowRepeats { limit: first }),
                true => Ok(()),
            };
            notes.check(row, Field::Account, &account.id, problem).is_some()
        });
        let Some(name) = notes.required(row, Field::Company, names[index].as_ref()) else {
            continue;
        };
        let group = groups.entry(spelling(name)).or_insert_with(|| Group::new(row, name));
        group.names_accounts |= connection.or(id).is_some();
        group.accounts.extend(account.map(|account| (row, account)));
        for (field, cells) in &details {
            match (&cells[index], limit.clone()) {
                (None, _) => {}
                (Some(text), Ok(Some(sum))) if *field == Field::CreditLimit && text != CLEAR => {
                    group.credit_limits.push((row, text.clone(), sum));
                }
                (Some(text), Err(flaw)) if *field == Field::CreditLimit && text != CLEAR => {
                    notes.flaw(flaw)
                }
                (Some(text), _) => group.give(row, *field, text, notes),
            }
        }
    }
    let mut groups = Vec::from_iter(groups.into_values());
    groups.sort_by_key(|group| group.row);
    check_new_names(&groups, directory, notes);
    groups
}

/// A slip in a name would split a company's invoice, and a footnote would become a company.
fn check_new_names(groups: &[Group], directory: &Directory, notes: &mut Notes) {
    let (known, new): (Vec<_>, Vec<_>) =
        groups.iter().partition(|group| directory.holder_of(&group.name).is_some());
    let mut rows =
        BTreeMap::from_iter(known.iter().map(|group| (likeness(&group.name), group.row)));
    for Group { row, name, names_accounts, details, credit_limits, .. } in new {
        let first = *rows.entry(likeness(name)).or_insert(*row);
        if first != *row {
            notes.problem(*row, Field::Company, name, BillingProblem::NameAlike { limit: first });
        } else if !names_accounts && details.is_empty() && credit_limits.is_empty() {
            notes.problem(*row, Field::Company, name, BillingProblem::OnlyAName);
        }
    }
}

fn detail_cells(field: Field, sheet: &mut Sheet) -> Vec<Option<String>> {
    match field {
        Field::TaxId | Field::PoNumber => {
            let ids = sheet.read(field, Table::ids).into_iter();
            ids.map(|id| id.and_then(|id| normal_form(field, &id).ok())).collect()
        }
        _ => sheet.words(field, |text| normal_form(field, text)),
    }
}

impl Group<'_> {
    fn new(row: usize, name: &str) -> Self {
        let (accounts, details, credit_limits) = Default::default();
        Self { row, name: name.to_owned(), accounts, details, credit_limits, names_accounts: false }
    }

    pub(super) fn give(&mut self, row: usize, field: Field, text: &str, notes: &mut Notes) {
        match self.details.entry(field) {
            Entry::Vacant(place) => drop(place.insert((row, text.to_owned()))),
            Entry::Occupied(given) if spelling(&given.get().1) == spelling(text) => {}
            Entry::Occupied(given) => {
                notes.problem(
                    row,
                    field,
                    text,
                    BillingProblem::RowContradicts { limit: given.get().0 },
                );
            }
        }
    }
}
