//! Finds the account that a row names.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;

use crate::{
    BillingProblem,
    companies::Owned,
    moving_in::{
        Field,
        directory::{Directory, spelling},
        sheet::Notes,
    },
};

/// The accounts that the actor reaches, by connection and id.
pub(super) struct Accounts<'a> {
    connections: BTreeSet<String>,
    by_id: BTreeMap<(String, String), &'a Owned>,
    /// For ids that a spreadsheet has taken for numbers. `None` where that makes two alike.
    by_number: BTreeMap<(String, String), Option<&'a Owned>>,
}

impl<'a> Accounts<'a> {
    pub(super) fn of(actor: &Actor, connections: &[String], directory: &'a Directory) -> Self {
        let mut connections = BTreeSet::from_iter(connections.iter().map(|name| spelling(name)));
        let (mut by_id, mut by_number) = (BTreeMap::new(), BTreeMap::new());
        let all = directory.companies.values().flat_map(|company| &company.accounts);
        for owned in
            all.filter(|one| one.is_lasting() && actor.reaches(one.account.row.connection_id))
        {
            let (connection, id) =
                (spelling(&owned.account.connection), input::fold(&owned.account.id));
            let number = (connection.clone(), id.trim_start_matches('0').to_owned());
            by_number.entry(number).and_modify(|one| *one = None).or_insert(Some(owned));
            connections.insert(connection.clone());
            by_id.insert((connection, id), owned);
        }
        Self { connections, by_id, by_number }
    }

    pub(super) fn find(
        &self,
        row: usize,
        (connection, id): (Option<&str>, Option<&str>),
        number: Option<String>,
        notes: &mut Notes,
    ) -> Option<&'a Owned> {
        let (connection, id) = (
            notes.required(row, Field::Connection, connection),
            notes.required(row, Field::Account, id),
        );
        let key = Some(spelling(connection?)).filter(|key| self.connections.contains(key));
        let key = notes.check(
            row,
            Field::Connection,
            connection?,
            key.ok_or(BillingProblem::UnknownConnection),
        )?;
        let found = self.by_id.get(&(key.clone(), input::fold(id?))).copied();
        let found = found.or_else(|| *self.by_number.get(&(key, number?))?);
        notes.check(row, Field::Account, id?, found.ok_or(BillingProblem::NoSuchAccount))
    }
}
