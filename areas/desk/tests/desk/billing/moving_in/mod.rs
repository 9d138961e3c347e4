//! Companies, prices and open items from tables.

mod companies;
mod open_items;
mod prices;
mod regrouping;
mod steps;

use access::{Actor, Reach, UserChange};
use billing::{
    companies::Company,
    moving_in::{Imported, Intent, Subject},
};
use model::Role;
use platform::UploadSource;
use tables::{Format, Heading};

use crate::harness::*;

/// Accounts with these names, each with a bill of 100 in October.
async fn world_of(names: &[&str]) -> World {
    let world = World::with_customers(names.len()).await;
    for (customer, name) in world.sandbox.customers().iter().zip(names) {
        world.sandbox.edit_customer(customer.uin, |one| one.name = (*name).into());
    }
    world.sync(connections::runs::Part::Customers).await.unwrap();
    world.name_business().await;
    world.bill_each(month(10), &vec!["100"; names.len()]).await;
    world
}

/// In `text`, `#1` stands for the first account's id, and so on.
async fn import_as(
    world: &World,
    actor: &Actor,
    subject: Subject,
    text: &str,
    intent: Intent<'_>,
) -> platform::Result<Imported> {
    let accounts = world.sandbox.customers().into_iter().enumerate();
    let text = accounts.fold(text.to_owned(), |text, (index, one)| {
        text.replace(&format!("#{}", index + 1), &one.uin.to_string())
    });
    world.desk.billing.import(actor, subject, UploadSource::Pasted(text), intent).await
}

async fn check(world: &World, subject: Subject, text: &str) -> Imported {
    import_as(world, &world.operator, subject, text, Intent::Check).await.unwrap()
}

/// It must do what its preview said, and neither it nor an export may change anything afterwards.
async fn store(world: &World, subject: Subject, text: &str) -> Imported {
    let preview = check(world, subject, text).await;
    assert_eq!(preview.problems, []);
    let mark = preview.mark();
    let stored =
        import_as(world, &world.operator, subject, text, Intent::Confirm(&mark)).await.unwrap();
    assert_eq!(stored.changes, preview.changes);
    let again = check(world, subject, text).await;
    assert_eq!((again.changes, again.problems), (vec![], vec![]), "a second time");
    assert_round_trip(world, &world.operator, subject).await;
    preview
}

async fn assert_round_trip(world: &World, actor: &Actor, subject: Subject) {
    let exported = world.desk.billing.export(actor, subject).await.unwrap();
    let headings =
        Vec::from_iter(exported.fields.iter().map(|field| Heading::text(field.to_string())));
    for format in [Format::Csv, Format::Xlsx].into_iter().filter(|_| !exported.rows.is_empty()) {
        let bytes = tables::write(format, &headings, exported.rows.clone()).unwrap();
        let source = UploadSource::File { name: String::new(), bytes, encoding: None };
        let imported =
            world.desk.billing.import(actor, subject, source, Intent::Check).await.unwrap();
        assert_eq!(
            (imported.changes, imported.problems, imported.ignored),
            (vec![], vec![], vec![]),
            "{format}"
        );
    }
}

/// Each problem's row, column and name. Nothing may have been stored.
async fn problems_for(world: &World, actor: &Actor, subject: Subject, text: &str) -> Vec<String> {
    let entries = async || world.storage.count("SELECT COUNT(*) FROM audit_entries").await;
    let before = entries().await;
    let imported = import_as(world, actor, subject, text, Intent::Store).await.unwrap();
    assert_eq!((imported.is_stored, imported.changes, entries().await), (false, vec![], before));
    let each = imported.problems.into_iter();
    each.map(|one| {
        format!("{} {} {}", one.row.unwrap_or(0), one.column.unwrap_or_default(), one.problem)
    })
    .collect()
}

async fn problems(world: &World, subject: Subject, text: &str) -> Vec<String> {
    problems_for(world, &world.operator, subject, text).await
}

async fn named(world: &World, name: &str) -> Company {
    world.desk.billing.company_named(&world.operator, name).await.unwrap()
}

/// Closes the month. Each invoice's recipient and total, by name.
async fn invoiced(world: &World, number: u8) -> Vec<String> {
    let issued = world.close(month(number)).await.into_iter();
    let mut all = Vec::from_iter(issued.map(|one| format!("{} {}", one.recipient, one.total)));
    all.sort();
    all
}

/// A clerk who is kept to the first connection, beside a company called Hidden on another.
async fn limited_clerk(world: &World) -> Actor {
    let other = world.connect_other("other").await;
    world.desk.sync(&world.operator, "other", connections::runs::Part::Customers).await.unwrap();
    let hidden = format!("Company,Connection,Account\nHidden,other,{}", other.customers()[0].uin);
    store(world, Subject::Companies, &hidden).await;
    let (access, clerk) = (&world.desk.access, world.actor(Role::Finance).await);
    let reach = Reach::Only(vec![CONNECTION.into()]);
    let change = UserChange { role: Role::Finance, is_disabled: false, reach };
    access.change_user(&world.operator, clerk.name(), change).await.unwrap();
    access.signed_in_actor(clerk.user_id().unwrap()).await.unwrap().unwrap()
}
