//! A desk with one of everything, and with markup wherever a person or a vendor can put it.

use std::collections::BTreeMap;

use model::Month;
use reqwest::Method;
use sandbox::{BillLine, Fault};
use serde_json::json;

use super::routes::{ROLES, Route};
use crate::harness::{ALLOCATE, Browser, PASSWORD, Seen, TestApp, eventually, now, this_month};

pub const MARKUP: &str = "\"'></title></textarea><xss>";
const WEBHOOK_PATH: &str = "a-secret-path";
/// A field for every form, since each ignores those of the others. Most name nothing, so that a
/// form that is let in fails on its own checks.
const FIELDS: &str = "connection=main project=pr-1 directory=org-1 product=KEC tier=customer \
    scope=customers medium=email role=viewer id=none back=/search next=/search username=requester \
    at[form]=/search at[back]=/search kind=kec mode=attach newest=0 earlier_allocations=0 \
    is_read_only=true is_approved=false is_reclaim=false is_paused=true is_limited=false \
    leaves_nothing=false disables=true covers_emptying=false suspends=true needs_approval=false \
    disabled=false is_applied=false language=en token= password= repeat= code= name= days= present= \
    amount= percent= comment= mark= evidence_mark= reason= first= key_id= secret= endpoint= key= \
    text= remark= ids= confirmation= email= country= phone= industry= credit= to= region= \
    description= codes= limit= address= host= security= port= sender= threshold= daily_limit= \
    expiry_hours= tags= losses= value= below= target= monthly_cap= number=INV-2026-00001 from=USD \
    price_kind=item earlier=0 rate= received_on= reference= legal_name= tax_id= \
    currency= payment_days= emails= how_to_pay= next_invoice= next_credit_note= receivable= \
    revenue= tax= bank=";

#[derive(Clone)]
pub struct Person {
    pub browser: Browser,
    pub token: String,
}

impl Person {
    pub fn stranger(app: &TestApp) -> Self {
        Self { browser: app.guest(), token: String::new() }
    }

    pub async fn named(app: &TestApp, name: &str, role: &str) -> Self {
        let add = format!("user add {name} --role {role} --password-stdin");
        app.installation.run(&add, PASSWORD).await.succeeded();
        let mut browser = app.guest();
        browser.sign_in(name, PASSWORD).await;
        Self { browser, token: app.api_of(name).await.token }
    }
}

pub struct Scene {
    pub app: TestApp,
    /// One in each of `ROLES`.
    pub people: Vec<Person>,
    pub outsider: Person,
    pub made: BTreeMap<&'static str, String>,
    log_read: u64,
}

impl Scene {
    pub async fn build() -> Self {
        let month = this_month();
        let closed = Month::last_closed(now());
        let app = TestApp::distributor(|sandbox| {
            let uin = sandbox.customers()[0].uin;
            sandbox
                .edit_customer(uin, |one| (one.name, one.remark) = (MARKUP.into(), MARKUP.into()));
            sandbox
                .edit_sub_reseller(sandbox.sub_resellers()[0].uin, |one| one.name = MARKUP.into());
            for month in [month, closed] {
                sandbox.set_bill(uin, month, vec![BillLine::new("1").with("ProductName", MARKUP)]);
            }
        })
        .await;
        let (sandbox, uin) = (&app.sandbox, app.uin().to_string());
        for (name, kind) in
            [("zone", "tencent-enterprise"), ("kingsoft", "kingsoft"), ("apart", "tencent-legacy")]
        {
            app.installation.connect_as(name, kind, sandbox.partner_keys(), sandbox).await;
        }
        let mut people = Vec::new();
        for role in ROLES {
            people.push(Person::named(&app, role, role).await);
        }
        let outsider = Person::named(&app, "outsider", "approver").await;
        let mut clerk = Person::named(&app, "requester", "finance").await;
        let (api, mut admin) = (app.api_with(&clerk.token), people[3].browser.clone());

        sandbox.inject(ALLOCATE, 1, Fault::LoseReplyAndRemark);
        let change = json!({ "uin": uin, "amount": "1", "reason": MARKUP });
        let unknown = api.allocate("lost", &change).await.1;
        admin.set_threshold("0").await;
        let waiting = api.allocate("waiting", &change).await.1;
        let suspend = json!({ "reason": MARKUP, "name": MARKUP });
        let suspension = api.post(&format!("customers/{uin}/suspend"), &suspend).await.1;
        let preview = clerk.browser.upload("", "", &format!("UIN\tAmount\n{uin}\t5"), MARKUP).await;
        clerk.browser.confirm_batch(&preview).await;
        let noted = clerk
            .browser
            .fill(&format!("/c/main/customers/{uin}/notes/new"), &[("text", MARKUP)])
            .await;
        let limit = [
            ("role", "approver"),
            ("disabled", "false"),
            ("is_limited", "true"),
            ("connections[a]", "apart"),
        ];
        admin.fill("/users/outsider/edit", &limit).await.shows("Saved outsider");
        let hook = format!("{}/{WEBHOOK_PATH}", sandbox.endpoint());
        let channel =
            [("name", MARKUP), ("address", &hook), ("topics[a]", "sync"), ("language", "en")];
        admin.fill("/settings/channels/new/slack", &channel).await.shows("notice good");
        let voucher = eventually(async || {
            Some(api.get("vouchers").await.1["items"][0]["id"].as_str()?.to_owned())
        })
        .await;

        let [price, payment, contact] = Box::pin(bill(&app, &mut admin, closed)).await;
        let applications = admin.get("/c/kingsoft/applications").await;
        let application = applications.html.split_once("/applications/").unwrap().1;
        people[3].browser = admin;

        let id = |reply: serde_json::Value| reply["id"].as_str().unwrap().to_owned();
        let note = noted.html.split_once("/actions/remove-note").unwrap().1;
        let made = BTreeMap::from([
            ("line", format!("{uin}.0")),
            ("company", app.company().await),
            ("account", uin.clone()),
            ("uin", uin),
            ("month", month.to_string()),
            ("$closed", closed.to_string()),
            ("$company", app.company().await),
            ("$price", price),
            ("$payment", payment),
            ("contact", contact),
            ("$unknown", id(unknown)),
            ("$waiting", id(waiting)),
            ("$suspension", id(suspension)),
            ("$batch", preview.field("id").to_owned()),
            (
                "$note",
                note.split_once("name=\"id\" value=\"")
                    .unwrap()
                    .1
                    .split('"')
                    .next()
                    .unwrap()
                    .to_owned(),
            ),
            ("$voucher", voucher),
            ("$application", application.split('"').next().unwrap().to_owned()),
            ("$applicant", sandbox.pending_customers()[0].to_string()),
            ("$sub_reseller", sandbox.sub_resellers()[0].uin.to_string()),
        ]);
        Self { app, people, outsider, made, log_read: 0 }
    }

    /// For a `given` line of `forms.txt`.
    pub async fn bring_about(&self, event: &str) {
        let (installation, month) = (&self.app.installation, &self.made["$closed"]);
        match event.split(' ').collect::<Vec<_>>()[..] {
            ["bill", uin, total] => {
                let lines = vec![BillLine::new(total)];
                self.app.sandbox.set_bill(uin.parse().unwrap(), month.parse().unwrap(), lines);
                installation.run(&format!("sync --month {month}"), "").await.succeeded();
            }
            // Settling has a history read again, which must not land while a review is open.
            ["sync"] => drop(installation.run("sync --connection main", "").await.succeeded()),
            ["restore"] => {
                let hold =
                    r#"{"taken_at":"2026-01-01T00:00:00Z","last_user_id":0,"last_token_id":0}"#;
                let insert = format!("INSERT INTO settings VALUES ('restore_hold', '{hold}')");
                installation.storage.execute(&insert).await;
            }
            ["single-sign-on", name] => {
                let update = format!(
                    "UPDATE users SET provider_identity = 'id 1', sealed_totp_secret = 'lost' WHERE name = '{name}'"
                );
                installation.storage.execute(&update).await;
            }
            _ => panic!("forms.txt has no such event: {event}"),
        }
    }

    fn values(&self, route: &Route) -> BTreeMap<&str, &str> {
        let given = FIELDS.split(' ').chain(route.notes.iter().copied());
        let made = self.made.iter().map(|(name, value)| (*name, value.as_str()));
        let mut values =
            BTreeMap::from_iter(made.clone().filter(|(name, _)| !name.starts_with('$')));
        for (name, value) in given.filter_map(|pair| pair.split_once('=')) {
            values.insert(name, if value.starts_with('$') { &self.made[value] } else { value });
        }
        values.insert("at[connection]", values["connection"]);
        values
    }

    pub async fn ask(&self, person: &Person, route: &Route, query: &str) -> Seen {
        let (values, mut browser) = (self.values(route), person.browser.clone());
        let fill = |path: String, (name, value): (&&str, &&str)| {
            path.replace(&format!("{{{name}}}"), value)
        };
        let path = values.iter().fold(route.path.to_owned(), fill) + query;
        if route.is_api() {
            let body = match path.rsplit('/').next().unwrap() {
                "remark" => json!({ "remark": "" }),
                "allocations" => json!({ "uin": values["uin"], "amount": "0", "reason": "" }),
                "suspend" | "resume" => json!({ "name": "", "reason": "" }),
                "SR" => json!({ "label": "", "percent": "" }),
                "SGD" => json!({ "rate": "0" }),
                "merge" => json!({ "into": "0" }),
                "accounts" => {
                    json!({ "connection": "main", "id": values["uin"], "first_month": values["month"] })
                }
                _ => json!({}),
            };
            let request = browser.request(route.method.clone(), &path).bearer_auth(&person.token);
            browser.send(request.header("idempotency-key", "survey").json(&body)).await
        } else if route.method == Method::GET {
            browser.get(&path).await
        } else if ["/c/", "/import/", "/settings/logo"]
            .iter()
            .any(|path| route.path.starts_with(path))
        {
            browser.send(browser.uploading(&path, "", "", "Product\tLimit", "")).await
        } else {
            browser.post(&path, &Vec::from_iter(values)).await
        }
    }

    /// Also says whether the server refused for want of a role. A form's reply would not show it.
    pub async fn ask_as(&mut self, rank: usize, route: &Route) -> (Seen, bool) {
        self.app.server.log_since(&mut self.log_read);
        let reply = self.ask(&self.people[rank], route, "").await;
        (reply, self.app.server.log_since(&mut self.log_read).contains("permission refused"))
    }

    /// The CSV files that a page offers, as one text.
    pub async fn exports_on(&self, person: &Person, page: &Seen) -> String {
        let links = page.html.split("href=\"").filter_map(|rest| rest.split('"').next());
        let mut files = String::new();
        for link in links.filter(|link| link.starts_with('/') && link.ends_with("format=csv")) {
            files += &person.browser.clone().get(&link.replace("&amp;", "&")).await.html;
        }
        files
    }

    /// Changes when anything is done, since every act is audited.
    pub async fn fingerprint(&self) -> (String, usize) {
        let log = self.people[3].browser.clone().get("/audit?export=audit&format=csv").await;
        assert!(log.html.contains("requester"), "{}", log.html);
        (log.html, self.app.writes_at_vendor())
    }

    pub fn secrets(&self) -> Vec<String> {
        let keys = [self.app.sandbox.partner_keys(), self.app.sandbox.customer_keys()];
        let people = self
            .people
            .iter()
            .flat_map(|one| [one.token.clone(), one.browser.cookies["desk_session"].clone()]);
        let keys = keys.into_iter().flat_map(|keys| [keys.key_id, keys.secret]);
        keys.chain(people).chain([PASSWORD, WEBHOOK_PATH].map(str::to_owned)).collect()
    }
}

/// Issues the first customer's invoice. Returns the ids of a fee on it, a payment and a contact.
async fn bill(app: &TestApp, admin: &mut Browser, month: Month) -> [String; 3] {
    app.installation.run(&format!("sync --month {month}"), "").await.succeeded();
    let (company, month) = (app.company().await, month.to_string());
    let marked = |names: &[&'static str]| Vec::from_iter(names.iter().map(|name| (*name, MARKUP)));
    let terms = [("currency", ""), ("emails", ""), ("language", "en"), ("payment_days", "0")];
    let fee = [
        ("direction", "up"),
        ("size", "5"),
        ("first", &month),
        ("recurrence", "monthly"),
        ("step", "confirm"),
    ];
    let today = model::vendor_time::day(now()).to_string();
    let invoice = "/invoices/INV-2026-00001";
    let credit = [("correction", "reduce"), ("amount", "0.10"), ("step", "confirm")];
    for (form, typed) in [
        ("/settings/business".to_owned(), marked(&["name", "address", "tax_id"])),
        ("/settings/how-to-pay".to_owned(), marked(&["how_to_pay"])),
        (
            "/settings/new-tax-code".to_owned(),
            vec![("code", "SR"), ("percent", "9"), ("label", "<xss>"), ("note", MARKUP)],
        ),
        ("/price-lists/new".to_owned(), vec![("name", "Standard")]),
        (
            format!("/companies/{company}/edit"),
            [&terms[..], &marked(&["name", "legal_name", "address", "tax_id", "po_number"])]
                .concat(),
        ),
        (
            format!("/prices/new/item?company={company}"),
            [&fee[..], &marked(&["description"])].concat(),
        ),
        (format!("/companies/{company}/contacts/new"), marked(&["name", "role", "phone"])),
        (format!("/close/{month}/drafts/{company}"), Vec::new()),
        (format!("{invoice}/credit"), [&credit[..], &marked(&["reason"])].concat()),
        (
            format!("{invoice}/payment"),
            vec![("amount", "0.10"), ("received_on", &today), ("reference", MARKUP)],
        ),
    ] {
        admin.fill(&form, &typed).await.shows("notice good");
    }
    let billing = admin.get(&format!("/companies/{company}")).await;
    ["/prices/", "/payments/", "/contacts/"].map(|folder| {
        let ids =
            billing.html.split(folder).skip(1).filter_map(|rest| rest.split(['"', '/']).next());
        ids.into_iter().find(|id| *id != "new").unwrap().to_owned()
    })
}
