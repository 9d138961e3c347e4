section-projects = Projects
section-directories = Directories
tab-projects = Projects
tab-resources = Resources
tab-members = Members
tab-quotas = Quotas
tab-applications = Applications
project = Project
projects-zone-note = Open a project for its resources, members and quotas.
projects-public-note = This account's own projects. They can be disabled, but not deleted.
projects-find = Name or id
projects-none = There are no projects yet
projects-no-match = No project has that in its name or id
project-enabled = Enabled
project-disabled = Disabled
project-enable = Enable
project-disable = Disable
project-in = Directory: { $name }
project-name-hint = No two projects can have the same name.
project-name-free = ✓ This name is free.
project-disable-intro = It stays in this list, and can be enabled again.
project-enable-intro = It can then be used again.
project-delete-intro = It has no resources or quotas. Its members lose their access to it, and this cannot be undone.
project-blocked = The vendor deletes only an empty project. First:
project-blocked-resources = { $count ->
    [one] Move its one resource out
   *[other] Move its { $count } resources out
    }
project-blocked-quotas = { $count ->
    [one] Delete its one quota
   *[other] Delete its { $count } quotas
    }
problem-project-not-empty = The project still has resources or quotas, so it was not deleted.
problem-no-such-project = This connection has no such project. It may have been deleted.

resource = Resource
resources-none = There are no resources here
resources-no-match = No resource matches these filters
move = Move
move-in = Move resources in
move-in-intro = For resources that are in no project. One that is in another project is moved from that project's page.
move-ids = Resource ids
move-ids-hint = One on each line. The vendor does not list such resources, so copy their ids from its console.
move-from = From
move-to = To
move-review = { $count ->
    [one] One resource will move. Nothing has been sent yet.
   *[other] { $count } resources will move. Nothing has been sent yet.
    }
no-project = No project
no-project-detail = They stay in the account.

member = Member
people = People
policies = Policies
members-none = There are no members yet
members-add-intro = Everyone you tick gets every policy you tick.
members-all-added = Everyone in the account is a member already.
members-policies-intro = { $name } will have the ticked policies and no others.
members-remove-intro = These people will lose the access that these policies give them here.
problem-no-such-member = This person is not a member here.

directory = Directory
directories-note = Open a directory for everything in it and under it.
directories-none = There are no directories yet
directory-add-inside = Add inside
directory-inside = Inside { $name }.
directory-empty = There is no project in this directory or under it
directory-take-out = Take out
directory-file-intro = A project is in one directory at most, so only those in none are listed.
directory-all-filed = Every project is in a directory already. Take one out of its own first.
directory-unfile-intro = These projects will be in no directory. They keep their resources and quotas, but this directory's members lose their access through it.
directory-blocked = Take these projects out first:
directory-delete-intro = It holds no projects. This cannot be undone.
directory-delete-with = It holds no projects. These directories under it go with it, and this cannot be undone:
problem-directory-not-empty = There are still projects in this directory or under it, so it was not deleted.
problem-no-such-directory = This connection has no such directory. It may have been deleted.
problem-project-name-characters = This connection takes only letters, Chinese characters and digits, with no spaces.
