//! Sends every form as a person would, and holds it to three things: a stale save overwrites
//! nothing, a second click gives the first one's answer, and a failure keeps the input.

use std::collections::{BTreeMap, BTreeSet};

use reqwest::Method;

use super::{
    form_list::{Listed, listed},
    routes::served,
    scene::{Person, Scene},
};
use crate::harness::{
    Browser, Form, Installation, MailListener, PASSWORD, Receiver, Running, Seen, code, now,
    text_of, unescaped,
};

/// Passwords and codes, which must be typed again.
const NEVER_KEPT: [&str; 6] = ["password", "repeat", "present", "proof", "confirmation", "code"];
/// Kept encrypted or not at all, and never written back into a page.
const SECRETS: [&str; 5] = ["key_id", "secret", "client_secret", "token", "address"];
const STALE: &str = "has been changed since you opened the form";

type Outcome<T = ()> = Result<T, String>;

struct Walk {
    scene: Scene,
    browsers: BTreeMap<&'static str, Browser>,
    values: BTreeMap<String, String>,
    last_address: String,
    _listeners: (MailListener, Receiver, Running, Installation),
}

#[tokio::test]
async fn every_form_is_safe_from_a_stale_save_a_second_click_and_a_failure() {
    let (mut walk, forms) = (Box::pin(Walk::begin()).await, listed());
    let posts = served(&walk.scene.app.installation).await;
    let posts = posts.iter().filter_map(|route| route.strip_prefix(&format!("{} ", Method::POST)));
    let unlisted = |path: &&str| forms.iter().all(|form| form.action != *path);
    let unlisted = posts.filter(|path| !path.starts_with("/api/")).filter(unlisted);
    let mut faults = Vec::from_iter(unlisted.map(|path| format!("{path} is not in forms.txt")));
    for form in &forms {
        if let Err(fault) = Box::pin(walk.check(form)).await {
            faults.push(format!("{} at {}: {fault}", form.action, form.page));
        }
    }
    let kept = walk.scene.app.server.log() + &walk.scene.app.installation.storage.dump().await;
    let secrets =
        ["$password", "$new_password", "$hook", "$key_secret", "$client_secret", "$secret"];
    let leaked = secrets.into_iter().filter(|name| kept.contains(&walk.values[*name]));
    faults.extend(leaked.map(|name| format!("the log or the database holds {name}")));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(fault()) }
}

/// What a page's notices and fields complain of, for a fault's message.
fn gist(page: &Seen) -> String {
    let after = |mark| page.content().split(mark).skip(1);
    let said = after("class=\"notice ").chain(after("class=\"problem\"")).chain(after("<h1"));
    let words = said.map(|html| {
        let texts = html.split('<').filter_map(|part| Some(part.split_once('>')?.1));
        texts.filter(|text| !text.trim().is_empty()).take(2).collect::<Vec<_>>().join(" ")
    });
    format!("{} {:?}", page.status, Vec::from_iter(words))
}

fn link_with(page: &Seen, wanted: &str) -> Option<String> {
    let mut links = page.content().split("href=\"").filter_map(|rest| rest.split('"').next());
    links.find(|link| link.contains(wanted)).map(unescaped)
}

async fn arrive_at(browser: &mut Browser, address: &str) -> Seen {
    let page = browser.get(address).await;
    if page.status == 303 { browser.get(&page.location).await } else { page }
}

/// The message that a form left for this page, and the secret that it hands over.
fn answer_on(page: &Seen) -> String {
    let flash = page.html.split_once("<div id=\"notices\"").and_then(|(_, rest)| {
        let region = rest.split_once('>')?.1;
        region.split("</div>").next().filter(|first| first.contains("class=\"notice"))
    });
    let secret = page.html.contains("<pre id=\"secret\"").then(|| text_of(page, "secret"));
    format!("{}{}", flash.unwrap_or_default(), secret.unwrap_or_default())
}

/// Fails unless `page` shows `sent` again, with these fields as they were.
fn keeps(page: &Seen, sent: &Form, names: &[&str]) -> Outcome<Form> {
    let back = Form::on(page, &sent.action).ok_or(format!("the form is gone: {}", gist(page)))?;
    for name in names.iter().filter(|name| !NEVER_KEPT.contains(name)) {
        let is_accounted_for = SECRETS.contains(name)
            && (page.html.contains("Kept as you entered it")
                || page.html.contains("Enter it again"));
        require(back.value(name) == sent.value(name) || is_accounted_for, || {
            format!("{name} came back as {:?}, not {:?}", back.value(name), sent.value(name))
        })?;
    }
    Ok(back)
}

impl Walk {
    async fn begin() -> Self {
        let scene = Scene::build().await;
        let (app, empty) = (&scene.app, Installation::new().await);
        let (mail, hook, mut unused) =
            (MailListener::start().await, Receiver::start().await, empty.serve(&[]).await);
        unused.next_line();
        let set_up =
            unused.next_line().split_once("/setup").map(|(_, rest)| format!("/setup{rest}"));
        let mut colleague = Person::named(app, "colleague", "admin").await.browser;
        colleague.set_threshold("0").await;
        let mut requester = app.guest();
        requester.sign_in("requester", PASSWORD).await;
        let browsers = BTreeMap::from([
            ("requester", requester),
            ("admin", scene.people[3].browser.clone()),
            ("colleague", colleague),
            ("viewer", scene.people[0].browser.clone()),
            ("guest", app.guest()),
            ("newcomer", app.guest()),
            ("founder", Browser::new(&unused.url)),
        ]);
        let (keys, customers) = (app.sandbox.partner_keys(), app.sandbox.customers());
        let own = [
            ("$password", PASSWORD.to_owned()),
            ("$new_password", "plums under the stairs".to_owned()),
            ("$set_up", set_up.unwrap()),
            ("$mail_port", mail.port.to_string()),
            ("$token_url", format!("http://127.0.0.1:{}/token", mail.port)),
            ("$client_secret", "the mail client's secret".to_owned()),
            ("$hook", hook.url.clone()),
            ("$key_id", keys.key_id),
            ("$key_secret", keys.secret),
            ("$endpoint", app.sandbox.endpoint()),
            ("$second_uin", customers[1].uin.to_string()),
            ("$second_name", customers[1].name.clone()),
            ("$third_uin", customers[2].uin.to_string()),
            ("$second_company", app.company_of(customers[1].uin).await),
            ("$third_company", app.company_of(customers[2].uin).await),
            ("$today", model::vendor_time::day(now()).to_string()),
            ("$sms", sandbox::VERIFY_CODE.to_owned()),
        ];
        let made = scene.made.iter().map(|(name, value)| (*name, value.clone()));
        let named =
            |(name, value): (&str, _)| (format!("${}", name.trim_start_matches('$')), value);
        let values = made.chain(own).map(named).collect();
        let _listeners = (mail, hook, unused, empty);
        Self { scene, browsers, values, last_address: String::new(), _listeners }
    }

    async fn check(&mut self, listed: &Listed) -> Outcome {
        require(listed.meanwhile.is_empty() == listed.why_never_stale.is_some(), || {
            "say either what makes it stale, or why nothing can".to_owned()
        })?;
        for event in &listed.given {
            self.scene.bring_about(&self.with_values(event)).await;
        }
        let address = self.address_of(listed).await?;
        Box::pin(self.a_failure_keeps_the_input(listed, &address)).await?;
        if !listed.meanwhile.is_empty() {
            Box::pin(self.a_stale_save_overwrites_nothing(listed, &address)).await?;
        }
        Box::pin(self.each_click_gets_the_first_answer(listed, &address)).await
    }

    /// By bad input, and by a session that has ended, which can befall any form.
    async fn a_failure_keeps_the_input(&mut self, listed: &Listed, address: &str) -> Outcome {
        let sound = self.filled(listed.person, address, listed.action, listed.typed).await?;
        let names =
            Vec::from_iter(sound.visible().into_iter().filter(|name| !NEVER_KEPT.contains(name)));
        let typed_in = sound
            .fields
            .iter()
            .filter(|field| field.is_typed_in() && names.contains(&&*field.name));
        let spoilt = typed_in.clone().fold(sound.clone(), |form, field| {
            form.with(&field.name, &format!("\u{7}{} \"<kept>\"", field.name))
        });
        if typed_in.count() > 0 {
            let mut page = spoilt.send(self.browser(listed.person)).await;
            require(page.html.contains("role=\"alert\""), || {
                "bad input met no complaint".to_owned()
            })?;
            // A table's faults are listed on its preview, which leads back to the form.
            if let Some(back) = link_with(&page, "?reviewing=") {
                page = self.browser(listed.person).get(&back).await;
            }
            keeps(&page, &spoilt, &names)?;
        }
        if names.is_empty() || !["admin", "colleague"].contains(&listed.person) {
            return Ok(());
        }
        let mut late = self.scene.app.guest();
        let signing_in = Form::on(&sound.send(&mut late).await, "/login").ok_or("no sign-in")?;
        let signing_in = signing_in.with("username", listed.person).with("password", PASSWORD);
        keeps(&signing_in.send(&mut late).await, &sound, &names).map(drop)
    }

    async fn a_stale_save_overwrites_nothing(&mut self, listed: &Listed, address: &str) -> Outcome {
        let (action, person) = (listed.action, listed.person);
        let first_step = self.filled(person, address, action, listed.typed).await?;
        let stale = self.last_step(person, first_step.clone(), listed).await?;
        // Some things only their owner may change, and then it is a second tab.
        let other = if address.contains("sign_up") { person } else { "colleague" };
        for (action, typed) in &listed.meanwhile {
            let theirs = self.filled(other, address, action, typed).await?;
            self.last_step(other, theirs, listed).await?.send(self.browser(other)).await;
        }
        let saved = self.filled(other, address, action, "").await?;
        let page = stale.send(self.browser(person)).await;
        require(page.html.contains(STALE), || format!("a stale save met {}", gist(&page)))?;
        let after = self.filled(other, address, action, "").await?;
        require(after.value("form_seen") == saved.value("form_seen"), || {
            "it overwrote".to_owned()
        })?;
        let is_typed =
            |name: &&str| listed.typed.split('&').any(|pair| pair.starts_with(&format!("{name}=")));
        let (typed, untouched): (Vec<_>, Vec<_>) =
            first_step.visible().into_iter().partition(is_typed);
        if !typed.is_empty() {
            keeps(&page, &first_step, &typed)?;
            keeps(&page, &saved, &untouched)?;
            require(page.html.contains("and is now “"), || {
                format!("no change is named: {}", gist(&page))
            })?;
        }
        Ok(())
    }

    /// Two at once, of which the browser keeps only the later's cookies, and then a third.
    async fn each_click_gets_the_first_answer(
        &mut self,
        listed: &Listed,
        address: &str,
    ) -> Outcome {
        let form = self.filled(listed.person, address, listed.action, listed.typed).await?;
        let form = self.last_step(listed.person, form, listed).await?;
        let before = self.acts().await;
        let browser = self.browser(listed.person);
        let mut abandoned = browser.clone();
        let (first, second) = tokio::join!(form.post(&mut abandoned), form.post(browser));
        require(second.status == 303, || format!("it met {}", gist(&second)))?;
        let page = arrive_at(browser, &second.location).await;
        let says = listed.says.unwrap_or("notice good");
        let says = page.html.contains(says) || second.location.contains(says);
        require(says, || format!("it led to {}: {}", second.location, gist(&page)))?;
        let third = form.post(browser).await;
        let again = arrive_at(browser, &third.location).await;
        require(first.location == second.location && third.location == second.location, || {
            format!(
                "its clicks led to {}, {} and {}",
                first.location, second.location, third.location
            )
        })?;
        require(answer_on(&page) == answer_on(&again), || {
            format!("a later click met {}, not {}", gist(&again), gist(&page))
        })?;
        self.last_address = second.location;
        if page.html.contains("<pre id=\"secret\"") {
            let secret = unescaped(text_of(&page, "secret").lines().next().unwrap());
            let secret = secret.strip_prefix(&self.scene.app.server.url).unwrap_or(&secret);
            self.values.insert("$secret".to_owned(), secret.to_owned());
        }
        let (after, mut distinct) = (self.acts().await, BTreeSet::new());
        let twice = after.iter().skip(before.len()).find(|act| !distinct.insert(*act));
        twice.map_or(Ok(()), |act| Err(format!("it did this twice: {act}")))
    }

    /// The audit log, oldest first, without what tells two entries of the same act apart.
    async fn acts(&self) -> Vec<String> {
        let mut entries =
            self.scene.app.installation.storage.tables().await["audit_entries"].clone();
        entries.sort_by_key(|entry| entry["id"].as_i64());
        let parts = ["action", "outcome", "subject", "uin", "new_value", "note"];
        Vec::from_iter(
            entries.iter().map(|entry| parts.map(|part| entry[part].to_string()).join(" ")),
        )
    }

    fn browser(&mut self, person: &str) -> &mut Browser {
        self.browsers.get_mut(person).unwrap()
    }

    fn with_values(&self, text: &str) -> String {
        // Backwards, so that a name goes before any that it begins with.
        self.values
            .iter()
            .rev()
            .fold(text.to_owned(), |text, (name, value)| text.replace(name, value))
    }

    async fn address_of(&mut self, listed: &Listed) -> Outcome<String> {
        let address = if listed.page == "." {
            self.last_address.clone()
        } else {
            self.with_values(listed.page)
        };
        let Some(wanted) = listed.via else { return Ok(address) };
        let page = self.browser(listed.person).get(&address).await;
        link_with(&page, wanted).ok_or(format!("no link has {wanted}"))
    }

    async fn filled(
        &mut self,
        person: &str,
        address: &str,
        action: &str,
        typed: &str,
    ) -> Outcome<Form> {
        let page = self.browser(person).get(address).await;
        let form = Form::on(&page, action).ok_or(format!("no such form: {}", gist(&page)))?;
        require(form.value("form_key").is_some(), || "it is not a <Form>".to_owned())?;
        if page.html.contains("<pre id=\"key\"") {
            self.values.insert("$app_code".to_owned(), code(&text_of(&page, "key"), 0));
        }
        Ok(self.typed_into(form, typed))
    }

    fn typed_into(&self, form: Form, typed: &str) -> Form {
        let pairs = url::form_urlencoded::parse(typed.as_bytes());
        pairs.fold(form, |form, (name, value)| form.with(&name, &self.with_values(&value)))
    }

    /// The form's review, if it has one. That must outlast a reload.
    async fn last_step(&mut self, person: &str, form: Form, listed: &Listed) -> Outcome<Form> {
        let Some(typed) = listed.then else { return Ok(form) };
        let address = form.post(self.browser(person)).await.location;
        self.browser(person).get(&address).await;
        let review = self.filled(person, &address, listed.action, typed).await?;
        require(
            review.value("form_key") != form.value("form_key") && address.contains("reviewing"),
            || format!("{address} is no review"),
        )?;
        Ok(review)
    }
}
