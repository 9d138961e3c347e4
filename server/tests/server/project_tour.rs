//! Goes through every page and form of projects, directories, quotas and tags, and notes which of
//! the vendor's actions each one calls.

use std::collections::BTreeSet;

use sandbox::Fault;

use crate::harness::{Browser, Seen, Sheet, TestApp};

/// The actions in the vendors' documents, by the connection that calls them.
const ACTIONS: [(&str, &str); 4] = [
    (
        "zone",
        "AddOrganization AddOrganizationMemberPolicy AddProjectMemberPolicy AddProjectQuota
        AddProjectResource ApplyProjectQuota BatchAddProjectQuota CheckActionPermission
        CheckProjectQuotas CreateProject DeleteOrganization DeleteOrganizationMembers
        DeleteProject DeleteProjectQuota DeleteProjectResource DescribeApplyProjectQuotaHistory
        DescribeOrganizationMembers DescribeOrganizationNonMembers
        DescribeOrganizationPoliciesTemplate DescribeOrganizationProjects
        DescribeOrganizationQuotas DescribeOrganizationResources DescribeOrganizations
        DescribeProductTree DescribeProjectMemberPolicies DescribeProjectMembers
        DescribeProjectNonMembers DescribeProjectPolicies DescribeProjectQuotas
        DescribeProjectResources DescribeProjects DescribeResourceAdminProjects
        DescribeResourceRegions ModifyOrganization ModifyOrganizationMemberPolicy
        ModifyOrganizationProjects ModifyProjectMemberPolicy ModifyProjectName ModifyProjectQuota
        MoveProjectResource ProjectNameExists RemoveProjectMember",
    ),
    ("main", "AddProject DescribeProjects UpdateProject"),
    (
        "old",
        "AddProject DescribeAccountBalance DescribeProject StartProject StopProject UpdateProject",
    ),
    (
        "kingsoft",
        "CreateQuotaApplication CreateTag DeleteTag DetachResourceTags GetProductQuota
        GetQuotaApplication ListProductQuotas ListProducts ListQuotaApplications ListRegions
        ListResources ListTagKeys ListTagValues ListTags ListTagsByResourceIds
        ReplaceResourcesTags",
    ),
];

struct Tour {
    app: TestApp,
    admin: Browser,
    viewer: Browser,
    loses_replies: bool,
    writes: usize,
    /// The connection and the action.
    called: BTreeSet<[String; 2]>,
}

/// A path is the connection and the rest.
fn address(path: &str) -> String {
    format!("/c/{path}")
}

impl Tour {
    async fn whole(loses_replies: bool) -> Self {
        let app = TestApp::with_every_kind().await;
        let (admin, viewer) = (app.signed_in("admin").await, app.signed_in("viewer").await);
        let mut tour =
            Self { app, admin, viewer, loses_replies, writes: 0, called: BTreeSet::new() };
        Box::pin(tour.projects()).await;
        Box::pin(tour.members_and_quotas()).await;
        Box::pin(tour.directories()).await;
        Box::pin(tour.public_projects()).await;
        Box::pin(tour.kingsoft()).await;
        tour
    }

    fn note_calls(&mut self, path: &str, since: usize) {
        let connection = path.split(['/', '?']).next().unwrap();
        let calls = self.app.sandbox.calls().into_iter().skip(since);
        self.called.extend(calls.map(|call| [connection.to_owned(), call.action]));
    }

    /// Also in Chinese, and for a viewer if `viewer_status` is 200.
    async fn open(&mut self, path: &str, viewer_status: u16) -> Seen {
        let since = self.app.sandbox.calls().len();
        let page = self.admin.get(&address(path)).await;
        self.note_calls(path, since);
        assert_eq!(page.lacks("Try again").status, 200, "{path}: {}", page.content());
        let mut chinese = self.admin.clone();
        chinese.headers.push(("accept-language", "zh"));
        chinese.get(&address(path)).await.shows("退出登录").lacks("Unknown localization");
        let viewed = self.viewer.get(&address(path)).await;
        assert_eq!(viewed.lacks("data-dialog").lacks("checkbox").status, viewer_status, "{path}");
        page
    }

    async fn read(&mut self, path: &str) -> Seen {
        self.open(path, 200).await
    }

    /// Sends the form at `path`, which must call `write` once, and returns the page it leads to.
    async fn send(&mut self, path: &str, typed: &[(&str, &str)], write: &str) -> Seen {
        let (form, earlier) = (self.open(path, 403).await, self.app.calls_to(write));
        let refused = self.viewer.post_form(&form, typed).await;
        self.viewer.get(&refused.location).await.shows("role or a higher one");
        assert_eq!(self.app.calls_to(write), earlier, "a viewer sent {write}");
        if self.loses_replies {
            self.app.sandbox.inject(write, 1, Fault::LoseReply);
        }
        let since = self.app.sandbox.calls().len();
        let posted = self.admin.post_form(&form, typed).await;
        self.note_calls(path, since);
        let next = self.admin.get(&posted.location).await;
        next.shows(if self.loses_replies { "It has not been sent again" } else { "notice good" });
        assert_eq!((next.status, self.app.calls_to(write)), (200, earlier + 1), "{write}");
        self.writes += 1;
        // Without the notice, which names what was changed.
        self.admin.get(&posted.location).await
    }

    async fn projects(&mut self) {
        self.read("zone/projects?find=store").await.shows("Storefront").lacks("Analytics");
        let new = [("name", "Billing"), ("description", "Invoices")];
        self.send("zone/projects/new", &new, "CreateProject").await.shows("Invoices");
        let renamed = [("name", "Leftover"), ("description", "")];
        self.send("zone/projects/pr-5/edit", &renamed, "ModifyProjectName").await.shows("Leftover");
        self.send("zone/projects/pr-5/delete", &[], "DeleteProject").await.lacks("Leftover");

        self.read("zone/projects/pr-1?product=p_cvm&region=2")
            .await
            .shows("ins-web07")
            .lacks("ins-web01");
        let leaving = "zone/projects/pr-4/move?review=true&id=p_cvm/1/ins-lab0";
        self.send(&format!("{leaving}1&to=pr-2"), &[], "MoveProjectResource")
            .await
            .lacks("ins-lab01");
        self.send(&format!("{leaving}2&to=-"), &[], "DeleteProjectResource")
            .await
            .lacks("ins-lab02");
        let coming =
            "zone/projects/pr-2/move-in?review=true&product=p_cvm&region=1&ids=ins-new01,ins-lab02";
        self.send(coming, &[], "AddProjectResource")
            .await
            .shows("ins-lab01")
            .shows("ins-lab02")
            .shows("ins-new01");
    }

    async fn members(&mut self, place: &str, policies: [&str; 2], writes: [&str; 3]) {
        self.read(&format!("{place}/members")).await.lacks("night-shift");
        let new = [
            ("people[a]", "100000000004"),
            ("people[b]", "100000000005"),
            ("policies[a]", policies[0]),
        ];
        self.send(&format!("{place}/members/add"), &new, writes[0])
            .await
            .shows("night-shift")
            .lacks(policies[1]);
        let changed = [("policies[a]", policies[1])];
        self.send(&format!("{place}/members/100000000005"), &changed, writes[1])
            .await
            .shows(policies[1]);
        let remove = format!("{place}/members/remove?id=100000000004&id=100000000005");
        self.send(&remove, &[], writes[2]).await.lacks("night-shift").lacks("finance-audit");
    }

    async fn members_and_quotas(&mut self) {
        let writes = ["AddProjectMemberPolicy", "ModifyProjectMemberPolicy", "RemoveProjectMember"];
        self.members("zone/projects/pr-3", ["ReadOnly", "ProjectAdmin"], writes).await;

        let quotas = "zone/projects/pr-1/quotas";
        self.read(quotas).await.shows("9 / 10").shows("90%");
        let deepest =
            format!("{quotas}/add?level=p_cvm&level=sp_cvm_s5&level=v_cvm_cpu&level=sv_cvm_cpu_s5");
        self.send(&deepest, &[("limit", "1,200")], "AddProjectQuota").await.shows("/ 1,200 cores");
        let machines = "key=p_cvm%23%23%23";
        self.send(&format!("{quotas}/change?{machines}"), &[("limit", "30")], "ModifyProjectQuota")
            .await
            .shows("9 / 30");
        let more = [("wanted", "777"), ("reason", "A sale")];
        self.send(&format!("{quotas}/apply?{machines}"), &more, "ApplyProjectQuota")
            .await
            .shows("777");
        self.read("zone/projects/pr-1/applications").await.shows("Approved").shows("Rejected");
        let delete = format!("{quotas}/delete?id=p_clb%23%23%23");
        self.send(&delete, &[], "DeleteProjectQuota").await.lacks("Load Balancer");

        let cells = "Product\tLimit\nCloud Virtual Machine\t44\nTencentDB for Redis\t3";
        let preview = self
            .admin
            .upload_to(&address(&format!("{quotas}/import")), "", "", cells, "")
            .await
            .location;
        let preview = format!("{quotas}/import/{}", preview.rsplit('/').next().unwrap());
        self.send(&preview, &[], "BatchAddProjectQuota").await.shows("9 / 44").shows("0 / 3");
    }

    async fn directories(&mut self) {
        self.read("zone/directories").await.shows("Singapore");
        self.send("zone/directories/new?in=org-4", &[("name", "Jurong")], "AddOrganization")
            .await
            .shows("Jurong");
        self.send("zone/directories/org-6/edit", &[("name", "Attic")], "ModifyOrganization")
            .await
            .shows("Attic");
        let file = [("projects[a]", "pr-4")];
        self.send("zone/directories/org-4/file", &file, "ModifyOrganizationProjects")
            .await
            .shows("Prototypes");
        self.read("zone/directories/org-1")
            .await
            .shows("Analytics")
            .shows("Prototypes")
            .lacks("Payments");
        self.read("zone/directories/org-1/resources").await.shows("ins-web01").lacks("ins-pay01");
        self.read("zone/directories/org-1/quotas").await.shows("1,700 / 2,000 GB").shows("9 / 44");
        self.send("zone/directories/org-4/unfile?id=pr-4", &[], "ModifyOrganizationProjects")
            .await
            .lacks("Prototypes");
        let writes = [
            "AddOrganizationMemberPolicy",
            "ModifyOrganizationMemberPolicy",
            "DeleteOrganizationMembers",
        ];
        self.members("zone/directories/org-5", ["DirectoryReadOnly", "DirectoryAdmin"], writes)
            .await;
        self.send("zone/directories/org-3/delete", &[], "DeleteOrganization")
            .await
            .lacks("Asia")
            .lacks("Jurong");
    }

    async fn public_projects(&mut self) {
        self.read("old").await.shows("Account balance").shows("$");
        for (connection, switches) in
            [("main", ["UpdateProject"; 2]), ("old", ["StopProject", "StartProject"])]
        {
            let (list, name) = (format!("{connection}/projects"), format!("Via{connection}"));
            self.read(&list).await.shows("Migration2024").shows("Disabled");
            self.send(
                &format!("{list}/new"),
                &[("name", &name), ("description", "")],
                "AddProject",
            )
            .await;
            let own = format!("{list}?find={name}");
            let found = Sheet::read(
                &self.admin.get(&format!("{}&export=projects", address(&own))).await.bytes,
            );
            let project = format!("{list}/{}", found.texts("Id")[0]);
            let described = [("name", &*name), ("description", &format!("About {name}"))];
            self.send(&format!("{project}/edit"), &described, "UpdateProject")
                .await
                .shows(described[1].1);
            for (write, status) in switches.into_iter().zip(["Disabled", "Enabled"]) {
                self.send(&format!("{project}/switch"), &[], write).await;
                self.read(&own).await.shows(status);
            }
        }
    }

    async fn kingsoft(&mut self) {
        self.read("kingsoft/tags?key=env").await.shows("staging").lacks("1001");
        self.send("kingsoft/tags/new", &[("key", "负责人"), ("value", "运营(一)")], "CreateTag")
            .await
            .shows("运营(一)");
        self.send("kingsoft/tags/delete?id=6", &[], "DeleteTag").await.lacks("unused");
        self.read("kingsoft/tags/resources?key=env&value=staging")
            .await
            .shows("kec-etl-1")
            .lacks("kec-web-1");
        let change = "kingsoft/tags/change?review=true&kind=kec&id=kec-web-1&tags=7";
        self.send(&format!("{change}&mode=attach"), &[], "ReplaceResourcesTags")
            .await
            .shows("负责人: ")
            .shows("cost-centre: 1001");
        self.send(&format!("{change}&mode=detach"), &[], "DetachResourceTags")
            .await
            .lacks("负责人: ")
            .shows("cost-centre: 1001");

        self.read("kingsoft/quotas").await.shows("/quotas/SLB");
        let kec = self.read("kingsoft/quotas/KEC").await;
        let apply = kec
            .shows("46 / 50")
            .shows(">No<")
            .html
            .split("/KEC/apply?")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap();
        let apply = format!("kingsoft/quotas/KEC/apply?{}", apply.replace("&amp;", "&"));
        self.send(&apply, &[("wanted", "123"), ("reason", "Growing")], "CreateQuotaApplication")
            .await;
        let waiting = self.read("kingsoft/applications?status=pending&product=KEC").await;
        let id = waiting
            .shows("123")
            .content()
            .split("/applications/")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap();
        self.read(&format!("kingsoft/applications/{id}")).await.shows("Growing").shows("Waiting");
    }

    async fn audited(&mut self) -> Vec<String> {
        Sheet::read(&self.admin.get("/audit?topic=projects&export=audit").await.bytes).texts("What")
    }
}

#[tokio::test]
async fn every_action_is_called_by_a_page_and_every_write_is_audited() {
    let mut tour = Tour::whole(false).await;
    let expected = ACTIONS.iter().flat_map(|(connection, actions)| {
        actions.split_whitespace().map(|action| [*connection, action].map(str::to_owned))
    });
    let expected = BTreeSet::from_iter(expected);
    assert_eq!(expected.difference(&tour.called).next(), None);
    let audited = tour.audited().await;
    let sent = audited.iter().filter(|what| what.ends_with("· sent")).count();
    let done = audited.iter().filter(|what| !what.contains('·')).count();
    assert_eq!([sent, done, audited.len()], [tour.writes, tour.writes, 2 * tour.writes]);
}

#[tokio::test]
async fn no_write_is_sent_again_when_its_reply_is_lost() {
    let mut tour = Tour::whole(true).await;
    let unconfirmed =
        tour.audited().await.into_iter().filter(|what| what.ends_with("· unconfirmed"));
    assert_eq!(unconfirmed.count(), tour.writes);
}
