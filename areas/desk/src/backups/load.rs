use std::fs::File;

use anyhow::{Context, anyhow};
use platform::{
    Result,
    db::{Db, ROWS_PER_INSERT, Tx},
};

use super::{
    check::{Checked, Section},
    format::Reader,
};

/// Replaces every table with the backup's, and migrates them.
pub(super) async fn load(db: &Db, file: &File, checked: &Checked, tx: &mut Tx) -> Result<()> {
    let current = db.schema().await?;
    // Ids are not given out twice, since a running server or an anchor may still mean the old row.
    let mut last_ids = Vec::new();
    for table in &current.tables {
        last_ids.push(table.last_id(tx).await?);
    }

    let (mut reader, header) = Reader::from_start(file)?;
    if header.taken_at != checked.contents.taken_at {
        return Err(anyhow!("the backup was replaced while it was being read").into());
    }
    db.start_afresh(&current, &checked.schema, tx).await?;
    for _ in &checked.schema.tables {
        let section = Section::read(&mut reader, &checked.schema)?;
        let loaded = load_table(&section, &mut reader, tx).await;
        loaded.with_context(|| format!("cannot load {}", section.table.name))?;
    }
    reader.finish()?;
    db.migrate_in(tx).await?;

    for (table, last_id) in current.tables.iter().zip(last_ids) {
        table.continue_ids_after(last_id, tx).await?;
    }
    Ok(())
}

async fn load_table(section: &Section<'_>, reader: &mut Reader, tx: &mut Tx) -> Result<()> {
    let Section { table, columns, rows, last_id } = section;
    for first in (0..*rows).step_by(ROWS_PER_INSERT) {
        let some = (first..*rows).take(ROWS_PER_INSERT).map(|_| section.read_row(reader));
        table.insert(columns, &some.collect::<anyhow::Result<Vec<_>>>()?, tx).await?;
    }
    let loaded = table.count(tx).await?;
    if loaded != *rows {
        return Err(anyhow!("it has {loaded} rows in place of {rows}").into());
    }
    table.continue_ids_after(*last_id, tx).await
}
