mod database;
mod database_rules;
mod master_key;
mod nodes;
mod secrets;
