pub mod customer_keys;
mod setting_up;
mod twins;
