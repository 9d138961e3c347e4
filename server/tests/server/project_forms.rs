//! What the pages of projects, quotas and tags do when things are not as they should be.

use sandbox::Fault;

use crate::harness::{Sheet, TestApp};

const STOREFRONT: &str = "/c/zone/projects/pr-1";

#[tokio::test]
async fn a_connection_shows_only_what_its_kind_and_its_key_allow() {
    let app = TestApp::with_every_kind().await;
    let mut admin = app.signed_in("admin").await;
    for (connection, offered) in [
        ("main", &["projects"][..]),
        ("old", &["projects"]),
        ("zone", &["projects", "directories"]),
        ("kingsoft", &["quotas", "applications", "tags"]),
    ] {
        let overview = admin.get(&format!("/c/{connection}")).await;
        for section in ["projects", "directories", "quotas", "applications", "tags"] {
            let (url, is_offered) =
                (format!("/c/{connection}/{section}"), offered.contains(&section));
            assert_eq!(overview.html.contains(&format!("href=\"{url}\"")), is_offered, "{url}");
            assert_eq!(admin.get(&url).await.status, if is_offered { 200 } else { 400 }, "{url}");
        }
    }
    admin.get("/c/narrow/projects/pr-1/quotas").await.shows("Add quota").shows("Edit project");
    admin
        .get("/c/narrow/projects/pr-2/quotas")
        .await
        .shows("2 / 20")
        .lacks("Add quota")
        .lacks("data-dialog")
        .lacks("checkbox");

    let mut clerk = app.signed_in("finance").await;
    clerk.get(&format!("{STOREFRONT}/members")).await.shows("Edit project").lacks("Add members");
    assert_eq!(clerk.get(&format!("{STOREFRONT}/members/add")).await.status, 403);
}

#[tokio::test]
async fn a_batch_says_which_items_failed_and_a_refused_form_keeps_its_input() {
    let app = TestApp::with_every_kind().await;
    let mut admin = app.signed_in("admin").await;
    let add = format!("{STOREFRONT}/members/add");
    let people = [("people[a]", "100000000005"), ("people[b]", "100000000006")];
    admin
        .fill(&add, &people)
        .await
        .shows("Tick at least one")
        .shows("value=\"100000000005\" checked");
    let partly = admin.fill(&add, &[people[0], people[1], ("policies[a]", "ReadOnly")]).await;
    partly.shows("Done: night-shift.").shows("Not done: contractor (ReadOnly). The vendor says: ");

    let typed = [("name", "Billing"), ("description", "Kept")];
    app.sandbox.inject("CreateProject", 1, Fault::Error("LimitExceeded".into()));
    admin
        .fill("/c/zone/projects/new", &typed)
        .await
        .shows("nothing was changed")
        .shows("LimitExceeded")
        .shows("value=\"Kept\"");
    app.sandbox.inject("ProjectNameExists", 2, Fault::LoseReply);
    admin
        .fill("/c/zone/projects/new", &typed)
        .await
        .shows("nothing was changed")
        .lacks("not certain");
    assert_eq!(app.calls_to("CreateProject"), 1);
}

#[tokio::test]
async fn a_page_explains_what_stands_in_the_way() {
    let app = TestApp::with_every_kind().await;
    let mut admin = app.signed_in("admin").await;
    for (path, status, words) in [
        ("zone/projects/new?name=Storefront", 200, "aria-invalid"),
        ("zone/projects/new?name=Shopfront", 200, "This name is free"),
        ("zone/projects/pr-1/delete", 200, "Move its 10 resources out"),
        ("zone/directories/org-1/delete", 200, "Take these projects out first"),
        ("zone/projects/pr-1/move", 200, "Tick at least one"),
        (
            "zone/projects/pr-1/move?id=p_cvm/1/gone&to=pr-2&review=true",
            200,
            "has changed at the vendor",
        ),
        ("zone/projects/pr-1/move-in?review=true&product=p_cvm&region=1", 200, "aria-invalid"),
        ("zone/projects/pr-1/quotas/add?level=p_cvm&level=nothing", 200, "notice bad"),
        ("zone/projects/pr-1/quotas/change?key=x", 404, "no such quota"),
        ("zone/projects/pr-1/quotas/import/x", 404, "no upload"),
        ("zone/projects/pr-1/members/100000000005", 404, "not a member"),
        ("zone/projects/pr-99/quotas", 404, "no such project"),
        ("zone/directories/org-99", 404, "no such directory"),
        ("kingsoft/tags/delete?id=1", 200, "Detach it first"),
        ("kingsoft/tags/resources?projects=seven", 200, "with commas between"),
        (
            "kingsoft/tags/change?kind=kec&id=kec-new-1&tags=1&tags=2&review=true",
            200,
            "one value for each key",
        ),
    ] {
        let page = admin.get(&format!("/c/{path}")).await;
        assert_eq!(page.shows(words).status, status, "{path}");
        if !path.contains("/new") {
            page.lacks("action=\"/actions/");
        }
    }
    app.sandbox.inject("DescribeProjectMembers", 2, Fault::Status(502));
    admin
        .get(&format!("{STOREFRONT}/members"))
        .await
        .shows("Storefront")
        .shows("Try again")
        .lacks("no members");
}

#[tokio::test]
async fn markup_stays_text_and_every_list_exports() {
    let (app, markup) = (TestApp::with_every_kind().await, "=\"'></title><xss>&amp;");
    let mut admin = app.signed_in("admin").await;
    let (name, in_url) = ([("name", markup), ("description", markup)], "%22%3E%3Cxss%3E");
    let cells = format!("Product\tLimit\n{markup}\t1");
    let preview =
        admin.upload_to(&format!("{STOREFRONT}/quotas/import"), "", "", &cells, "").await.location;
    let mut pages = vec![
        admin.fill(&format!("{STOREFRONT}/edit"), &name).await,
        admin.fill("/c/zone/directories/org-2/edit", &name[..1]).await,
        admin.fill("/c/kingsoft/tags/new", &[("key", markup), ("value", markup)]).await,
        admin.fill("/c/main/projects/new", &name).await,
        admin.submit("refresh-pressure", &[]).await,
    ];
    for path in [
        &preview,
        "/c/zone",
        "/c/zone/projects",
        "/c/zone/projects/pr-1/delete",
        "/c/zone/projects/pr-4/move?id=p_cvm/1/ins-lab01",
        "/c/zone/directories/org-3",
        "/c/zone/directories/org-1/quotas",
        &format!("/c/zone/projects/pr-1/move-in?ids=%3C/textarea%3E{in_url}"),
        &format!("/c/kingsoft/tags/resources?key={in_url}&projects={in_url}"),
        "/audit",
    ] {
        pages.push(admin.get(path).await);
    }
    for page in pages {
        assert!(!page.shows("&lt;xss&gt;").html.contains("<xss"), "{}", page.html);
    }

    for (path, heading, cell) in [
        ("/c/zone/projects?export=projects", "Project", markup),
        ("/c/zone/projects/pr-1?region=2&export=resources", "Id", "ins-web07"),
        ("/c/zone/projects/pr-1/members?export=members", "UIN", "100000000001"),
        ("/c/zone/projects/pr-1/quotas?export=quotas", "Percent used", "90"),
        ("/c/zone/projects/pr-1/applications?export=applications", "Limit wanted", "256"),
        ("/c/zone/directories?export=directories", "Directory", "Archive"),
        ("/c/zone/directories/org-5?export=projects", "Project", "Payments"),
        ("/c/old?export=projects", "Status", "Disabled"),
        ("/c/kingsoft/tags?export=tags", "Value", "1001"),
        ("/c/kingsoft/tags/resources?projects=0,7&export=resources", "Id", "kec-lab-1"),
        ("/c/kingsoft/quotas/KEC?export=quotas", "Limit", "No"),
        ("/c/kingsoft/applications?export=applications", "Status", "Cancelled"),
        ("/pressure?export=pressure", "Used", "46"),
        (&format!("{preview}?export=rows"), "Product", markup),
    ] {
        let cells = Sheet::read(&admin.get(path).await.bytes).texts(heading);
        assert!(cells.iter().any(|one| one == cell), "{path}: {cells:?}");
    }
}

#[tokio::test]
async fn a_linked_connection_is_reached_from_its_customer() {
    let app = TestApp::with_every_kind().await;
    let (mut admin, customer) = (app.signed_in("admin").await, format!("{}/main", app.uin()));
    for name in ["zone", "kingsoft"] {
        admin
            .fill(&format!("/connections/{name}/link"), &[("customer", &customer)])
            .await
            .shows("Linked to");
    }
    let page = admin.get(&format!("/c/main/customers/{}", app.uin())).await;
    page.shows("href=\"/c/zone/projects\"").shows("href=\"/c/kingsoft/quotas\"").lacks("/c/old");
}

#[tokio::test]
async fn a_form_that_was_opened_before_anothers_change_does_not_undo_it() {
    let app = TestApp::with_every_kind().await;
    let mut admin = app.signed_in("admin").await;
    for (form, action, field, theirs, mine) in [
        ("edit", "ModifyProjectName", "name", "Shop", "Storefront"),
        ("quotas/change?key=p_cvm%23%23%23", "ModifyProjectQuota", "limit", "50", "12"),
        (
            "members/100000000001",
            "ModifyProjectMemberPolicy",
            "policies[a]",
            "ReadOnly",
            "ProjectAdmin",
        ),
    ] {
        let url = format!("{STOREFRONT}/{form}");
        let stale = admin.get(&url).await;
        admin.fill(&url, &[(field, theirs), ("description", "")]).await;
        let refused = admin.post_form(&stale, &[(field, mine), ("description", "")]).await;
        let again = admin.get(&refused.location).await;
        again.shows("changed since you opened the form");
        assert_eq!(app.calls_to(action), 1, "{form}");
        admin.post_form(&again, &[(field, mine), ("description", "")]).await;
        assert_eq!(app.calls_to(action), 2, "{form}");
    }
}

#[tokio::test]
async fn a_projects_exported_quotas_import_as_they_are_in_either_language() {
    let app = TestApp::with_every_kind().await;
    let mut admin = app.signed_in("admin").await;
    for (language, unchanged) in [("en", ">As it is<"), ("zh-CN", ">不变<")] {
        admin.submit("set-preference", &[("language", language), ("back", "/")]).await;
        let file = admin.get(&format!("{STOREFRONT}/quotas?export=quotas&format=csv")).await.html;
        let uploaded =
            admin.upload_to(&format!("{STOREFRONT}/quotas/import"), "q.csv", &file, "", "").await;
        let preview = admin.get(&uploaded.location).await;
        assert_eq!(preview.html.matches(unchanged).count(), 3, "{}", preview.content());
    }
}

#[tokio::test]
async fn the_audit_log_names_the_connection_and_every_directory_that_went() {
    let app = TestApp::with_every_kind().await;
    let mut admin = app.signed_in("admin").await;
    admin.fill("/c/zone/directories/org-3/delete", &[]).await;
    admin.get("/audit?topic=projects").await.shows("Asia, Singapore").shows(" · zone");
}

#[tokio::test]
async fn a_tags_link_finds_its_resources_of_every_type_and_no_others() {
    let app = TestApp::with_every_kind().await;
    let mut clerk = app.signed_in("finance").await;
    clerk.fill("/c/kingsoft/tags/new", &[("key", "env"), ("value", "")]).await;
    app.sandbox.tag_in_console("kec-new-1", "env", "");
    let mut viewer = app.signed_in("viewer").await;
    let list = viewer.get("/c/kingsoft/tags?key=env").await.content().replace("<!>", "");
    let mut follow = async |words: &str| {
        let before = list.split_once(&format!("\">{words}</a>")).unwrap().0;
        viewer.get(&crate::harness::unescaped(before.rsplit('"').next().unwrap())).await
    };
    follow("production").await.shows("eip-front-1").shows("kec-web-1").lacks("kec-etl-1");
    follow("—").await.shows("kec-new-1").lacks("kec-web-1").lacks("eip-front-1");
}
