use billing::{
    BillingProblem,
    companies::{NO_TAX_ID, PaymentTerms},
    moving_in::{Effect, Subject::Companies},
};

use super::*;

const EVERY_DETAIL: &str = "Company;Connection;Account;Legal name;Address;Tax ID;Tax code;Currency;Days to pay;Email;\
    Language;PO number;Price list;Owner;Prepaid;Credit limit
    Acme;main;#1;Acme Pte Ltd;\"1 Example Road\nSingapore\";N/A;t9;kwd;EOM+1;ap@acme.example;Chinese;=0042;Gold;Mei;是;1.250
    ACME;Main;#2;;;;;;;;中文;;gold;;;
    Dormant;;;;;0012;;;Net 45;;;;;;;0";

#[tokio::test]
async fn every_detail_is_read_and_a_missing_price_list_is_added() {
    let world = world_of(&["One", "Two"]).await;
    world.add_tax_code("9").await;
    let preview = store(&world, Companies, EVERY_DETAIL).await;
    assert_eq!(preview.changes[0].effect, Effect::PriceListAdded { name: "Gold".into() });
    let Company { details, tax_code, price_list, accounts, .. } = named(&world, "Acme").await;
    assert_eq!(
        (accounts.len(), tax_code.unwrap(), price_list.unwrap().name),
        (2, "T9".into(), "Gold".into())
    );
    assert_eq!(
        [details.legal_name, details.address, details.tax_id, details.language, details.po_number],
        ["Acme Pte Ltd", "1 Example Road\nSingapore", NO_TAX_ID, "zh-CN", "=0042"]
    );
    assert_eq!((details.terms, details.is_prepaid), (PaymentTerms::EndOfMonth(1), true));
    assert_eq!(details.credit_limit.unwrap().to_string(), "KWD\u{a0}1.250");
    let dormant = named(&world, "Dormant").await.details;
    assert_eq!((dormant.tax_id.as_str(), dormant.terms), ("0012", PaymentTerms::NetDays(45)));
    assert!(dormant.credit_limit.unwrap().is_zero());
}

#[tokio::test]
async fn a_blank_or_an_absent_column_keeps_a_detail_and_a_dash_clears_it() {
    let world = world_of(&["One", "Two"]).await;
    world.add_tax_code("9").await;
    store(&world, Companies, EVERY_DETAIL).await;
    let mut expected = named(&world, "Acme").await;
    store(&world, Companies, "Company,Connection,Account,Address,Owner,Days to pay,Price list,Credit limit\nAcme,main,#1,,-,-,-,-").await;
    (expected.details.owner, expected.details.terms) = (String::new(), PaymentTerms::NetDays(30));
    (expected.price_list, expected.details.credit_limit) = (None, None);
    assert_eq!(named(&world, "Acme").await, expected);
}

#[tokio::test]
async fn every_bad_row_is_named_at_once_and_nothing_is_stored() {
    let world = world_of(&["One", "Two", "Three", "Four"]).await;
    let table = "Company,Connection,Account,Tax code,Days to pay,Email\n\
        Good,main,#4,,,\nAcme,main,#1,XX,30,\nAcme,main,#2,,45,nobody\nBeta,main,#1,,soon,\n\
        Gamma,mian,#3,,EOM+9,\n,main,sub-abc,,,\nDelta,main,2.00031E+11,,400,\nEpsilon,main,,,,";
    assert_eq!(
        problems(&world, Companies, table).await,
        [
            "3 tax-code no-such-tax-code",
            "4 days-to-pay row-contradicts",
            "4 email not-an-address",
            "5 account row-repeats",
            "5 days-to-pay not-terms",
            "6 connection unknown-connection",
            "6 days-to-pay not-in-range",
            "7 account no-such-account",
            "7 company required",
            "8 account id-spoiled",
            "8 days-to-pay days-range",
            "9 account required",
        ]
    );
}

#[tokio::test]
async fn account_ids_are_text_and_survive_the_loss_of_a_leading_zero() {
    let world = world_of(&["One", "Two", "Three"]).await;
    for (name, id) in [("One", "sub-abc"), ("Two", "012345678901"), ("Three", "0077")] {
        world
            .storage
            .execute(&format!("UPDATE customers SET account_id = '{id}' WHERE name = '{name}'"))
            .await;
    }
    store(
        &world,
        Companies,
        "Company,Connection,Account\nAcme,main,SUB-ABC\nAcme,main,012345678901\nAcme,main,77",
    )
    .await;
    assert_eq!(invoiced(&world, 10).await, ["Acme $300.00"]);
}

#[tokio::test]
async fn a_confirmation_is_refused_once_its_preview_no_longer_holds_and_a_second_does_nothing() {
    let world = world_of(&["One"]).await;
    let table = "Company,Connection,Account,Owner\nOne,main,#1,Mei";
    let confirm = async |mark: &str| {
        import_as(&world, &world.operator, Companies, table, Intent::Confirm(mark)).await
    };
    let stale = check(&world, Companies, table).await.mark();
    world.set_details(|typed| typed.owner = "Raj".into()).await;
    assert_eq!(refused(confirm(&stale).await), BillingProblem::PreviewOutdated);
    assert_eq!(named(&world, "One").await.details.owner, "Raj");

    let fresh = check(&world, Companies, table).await.mark();
    let (one, other) = tokio::join!(confirm(&fresh), confirm(&fresh));
    assert_ne!(one.unwrap().is_stored, other.unwrap().is_stored);
    assert_eq!(named(&world, "One").await.details.owner, "Mei");
}

#[tokio::test]
async fn a_limited_clerk_touches_only_the_companies_that_they_see() {
    let world = world_of(&["One", "Two"]).await;
    let clerk = limited_clerk(&world).await;
    let hidden = &named(&world, "Hidden").await.accounts[0].account.id;
    let table = format!(
        "Company,Connection,Account,Price list\nHidden,main,#1,\nMine,other,{hidden},\nBare,,,-\nTwo,main,#2,Gold"
    );
    assert_eq!(
        problems_for(&world, &clerk, Companies, &table).await,
        [
            "2 company out-of-reach",
            "3 connection unknown-connection",
            "4 company needs-every-connection",
            "5 price-list needs-every-connection"
        ]
    );
    let prices = "Company,Percent\nHidden,5\n,5\nOne,5";
    assert_eq!(
        problems_for(&world, &clerk, Subject::Prices, prices).await,
        ["2 company unknown-company", "3 company needs-every-connection"]
    );
    let items = "Company,Number,Date,Due,Currency,Amount\nHidden,A-1,2026-01-01,2026-01-31,USD,5";
    assert_eq!(
        problems_for(&world, &clerk, Subject::OpenItems, items).await,
        ["2 company unknown-company"]
    );
    store(&world, Subject::OpenItems, items).await;
    assert_eq!(
        problems_for(&world, &clerk, Subject::OpenItems, &items.replace("Hidden", "One")).await,
        ["2 number item-number-taken"]
    );

    let rows = async |subject| world.desk.billing.export(&clerk, subject).await.unwrap().rows.len();
    assert_eq!([rows(Companies).await, rows(Subject::OpenItems).await], [2, 0]);
    assert_round_trip(&world, &clerk, Companies).await;
    let own = "Company,Connection,Account\nMine,main,#1\nMine,main,#2";
    assert!(import_as(&world, &clerk, Companies, own, Intent::Store).await.unwrap().is_stored);
}

#[tokio::test]
async fn a_slip_in_a_name_or_a_footnote_makes_no_company_and_no_price_list() {
    let world = world_of(&["One", "Two", "Three"]).await;
    let table = "Company,Connection,Account,Price list\nAcme Ltd,main,#1,Plus 15\nAcme Ltd.,main,#2,Plus 1.5\n\
        Three,main,#3,Ｐlus 15\nChecked by Mei";
    assert_eq!(
        problems(&world, Companies, table).await,
        ["3 company name-alike", "4 price-list list-name-alike", "5 company only-a-name"]
    );
}

#[tokio::test]
async fn a_change_of_currency_does_not_relabel_the_credit_limit() {
    let world = world_of(&["One"]).await;
    store(
        &world,
        Subject::Companies,
        "Company,Connection,Account,Currency,Credit limit\nOne,main,#1,JPY,5000",
    )
    .await;
    for table in [
        "Company,Connection,Account,Currency\nOne,main,#1,USD",
        "Company,Connection,Account,Currency,Credit limit\nOne,main,#1,USD,5000",
    ] {
        assert_eq!(
            problems(&world, Subject::Companies, table).await,
            ["2 credit-limit limit-in-other-currency"]
        );
    }
    store(
        &world,
        Subject::Companies,
        "Company,Connection,Account,Currency,Credit limit\nOne,main,#1,USD,33",
    )
    .await;
    assert_eq!(named(&world, "One").await.details.credit_limit.unwrap().to_string(), "$33.00");
}
