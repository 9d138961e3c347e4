/// Each role can do all that the ones before it can.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[strum(serialize_all = "snake_case")]
pub enum Role {
    Viewer,
    Finance,
    Approver,
    Admin,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Permission {
    Read,
    MoveCredit,
    EditCustomers,
    /// Set prices, issue and send invoices, and record payments.
    Bill,
    /// Change projects, directories, quotas and tags at the vendor.
    ManageProjects,
    /// Give or take access to the vendor's projects and directories.
    ManageMembers,
    /// Decide on what another person asked for.
    Approve,
    ManageUsers,
    ManageConnections,
    /// Set the approval policy, and where alerts go.
    ManageSettings,
}

impl Permission {
    pub const fn lowest_role(self) -> Role {
        match self {
            Self::Read => Role::Viewer,
            Self::MoveCredit | Self::EditCustomers | Self::Bill | Self::ManageProjects => {
                Role::Finance
            }
            Self::Approve => Role::Approver,
            Self::ManageMembers
            | Self::ManageUsers
            | Self::ManageConnections
            | Self::ManageSettings => Role::Admin,
        }
    }
}

impl Role {
    pub fn can(self, permission: Permission) -> bool {
        self >= permission.lowest_role()
    }
}
