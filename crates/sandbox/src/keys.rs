use crate::dice::Dice;

/// Made up from the seed. They open nothing but this sandbox.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Keys {
    pub key_id: String,
    pub secret: String,
    pub token: Option<String>,
}

/// The kind of account that a key belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Partner,
    Customer,
}

pub struct Keyring {
    pub partner: Keys,
    pub temporary: Keys,
    pub customer: Keys,
}

impl Keyring {
    pub fn seeded(seed: u64) -> Self {
        let mut dice = Dice::new(seed, "keys", &[]);
        let token = format!("sandbox-token-{}", dice.hex(16));
        let mut issue = |owner: &str, token| Keys {
            key_id: format!("AKIDsandbox{owner}{}", dice.hex(8)),
            secret: format!("sandbox-secret-{}", dice.hex(16)),
            token,
        };
        Self {
            partner: issue("Partner", None),
            temporary: issue("Temporary", Some(token)),
            customer: issue("Customer", None),
        }
    }

    pub fn find(&self, key_id: &str) -> Option<(&Keys, Role)> {
        [
            (&self.partner, Role::Partner),
            (&self.temporary, Role::Partner),
            (&self.customer, Role::Customer),
        ]
        .into_iter()
        .find(|(keys, _)| keys.key_id == key_id)
    }
}
