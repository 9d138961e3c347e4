use model::Problem;
use platform::{Marked, form::Field};
use platform_pages::{prelude::*, ui::Ticked};
use strum::IntoEnumIterator;
use wording::Language;
use workflow::alerts::{AlertTopic, Channel, Medium, TypedChannel};

#[page(new_channel)]
async fn add_channel(visit: Visit) -> Result<Page> {
    let medium = visit.path("medium")?;
    Ok(form(
        t!("channel-add", medium = named("medium", medium)),
        medium,
        None,
        visit.request.language,
    ))
}

#[page(edit_channel)]
async fn edit_channel(visit: Visit) -> Result<Page> {
    let channel = visit.desk.workflow.channel(&visit.actor, visit.path("id")?).await?;
    let language = channel.language.parse().unwrap_or_default();
    Ok(form(t!("edit-named", name = &channel.name), channel.medium, Some(channel), language))
}

fn form(title: String, medium: Medium, stored: Option<Channel>, language: Language) -> Page {
    let mut hidden = vec![("medium", medium.to_string())];
    hidden.extend(stored.as_ref().map(|channel| ("id", channel.id.to_string())));
    let (mark, destination) =
        (stored.as_ref().map(Marked::mark), destination_fields(medium, stored.as_ref()));
    let (name, topics) = stored.map_or_else(
        || (named("medium", medium), AlertTopic::iter().collect()),
        |channel| (channel.name, channel.topics),
    );
    let topic_choices = Choice::each("alert-topic", AlertTopic::iter());
    let languages = Language::iter().map(|one| Choice {
        value: one.to_string(),
        label: named("language", one),
        detail: String::new(),
    });
    let body = view! {
        <FormCard title=title.clone()>
            <Form action=SaveChannel::PATH hidden mark>
                <TextField name=ChannelForm::NAME label=t!("name") initial=name is_first=true />
                {destination}
                <Choices name=SaveChannel::TOPICS label=t!("channel-topics") choices=topic_choices initial=on_lines(&topics) takes_several=true />
                <Choices name=ChannelForm::LANGUAGE label=t!("preferences-language") choices=languages.collect() initial=language.to_string() />
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Page::new(title, body)
}

fn destination_fields(medium: Medium, stored: Option<&Channel>) -> AnyView {
    let (hint, placeholder) =
        (named("medium-hint", medium), stored.map(|_| t!("connections-key-stored")));
    let secret_hint = match medium {
        Medium::Email => {
            let initial = stored.map(|channel| channel.shown_address.clone()).unwrap_or_default();
            return view! { <TextField name=ChannelForm::ADDRESS label=t!("channel-recipients") hint initial inputmode="email" /> };
        }
        Medium::Slack | Medium::WeCom => None,
        Medium::Feishu => Some(t!("channel-secret-feishu")),
        Medium::Webhook => Some(t!("channel-secret-hint")),
    };
    let secret = secret_hint.map(|hint| {
        view! { <TextField name=ChannelForm::SECRET label=t!("channel-secret") kind="password" autocomplete="new-password" hint placeholder=placeholder.clone() /> }
    });
    view! { <TextField name=ChannelForm::ADDRESS label=t!("channel-url") hint placeholder inputmode="url" /> {secret} }
}

fn on_lines(topics: &[AlertTopic]) -> String {
    topics.iter().map(AlertTopic::to_string).collect::<Vec<_>>().join("\n")
}

#[derive(serde::Deserialize, platform::form::Form)]
struct ChannelForm {
    name: String,
    /// How it is kept depends on the medium.
    #[form(hidden)]
    address: String,
    #[serde(default)]
    #[form(held)]
    secret: String,
    language: String,
}

#[action]
async fn save_channel(
    id: Option<i64>,
    medium: String,
    #[form] form: ChannelForm,
    #[field(optional)] topics: Ticked,
    #[secret(optional)] proof: String,
) -> Submitted {
    let ChannelForm { name, address, secret, language } = form;
    let medium: Option<Medium> = medium.parse().ok();
    let ticked = topics.values();
    let topics: Vec<AlertTopic> =
        AlertTopic::iter().filter(|topic| ticked.contains(&topic.to_string())).collect();
    let url = id
        .map(urls::edit_channel)
        .or(medium.map(urls::new_channel))
        .unwrap_or_else(|| urls::SETTINGS.to_owned());
    let draft = Draft::posted(url);
    // Whoever knows a chat service's URL can post to it.
    let draft = if medium == Some(Medium::Email) {
        draft.field(ChannelForm::ADDRESS, &address)
    } else {
        draft.with(Field::held(ChannelForm::ADDRESS, &address))
    };
    submit(draft, async |visit| {
        let Visit { desk, actor, .. } = visit.confirmed_by(proof).await?;
        let language = language
            .parse::<Language>()
            .map_err(|_| Error::invalid(ChannelForm::LANGUAGE, Problem::NotAChoice))?
            .to_string();
        let typed =
            TypedChannel { name, language, topics, address: address.into(), secret: secret.into() };
        match id {
            Some(id) => desk.workflow.change_channel(&actor, id, &typed).await?,
            None => desk
                .workflow
                .add_channel(&actor, medium.ok_or(Error::Refused(Problem::NotAChoice))?, &typed)
                .await
                .map(drop)?,
        }
        Ok(Next::done(urls::SETTINGS, t!("channel-saved", name = typed.name.trim())))
    })
    .await
}
