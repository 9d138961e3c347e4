use proc_macro2::TokenStream;
use quote::quote;
use syn::{Field, ItemStruct, LitStr, Path, Result, Token};

pub fn derive(ItemStruct { ident, fields, generics, .. }: &ItemStruct) -> Result<TokenStream> {
    let names = fields.iter().map(|field| &field.ident);
    let reads = fields.iter().map(read).collect::<Result<Vec<_>>>()?;
    let (parameters, arguments, _) = generics.split_for_impl();
    Ok(quote! {
        impl #parameters ::platform::db::FromRow for #ident #arguments {
            fn from_row(row: &::platform::db::Row) -> ::platform::Result<Self> {
                Ok(Self { #(#names: #reads?),* })
            }
        }
    })
}

fn read(field: &Field) -> Result<TokenStream> {
    let mut column = field.ident.as_ref().map(ToString::to_string).unwrap_or_default();
    let mut read = quote!(row.get(#column));
    for attribute in field.attrs.iter().filter(|attribute| attribute.path().is_ident("row")) {
        attribute.parse_nested_meta(|way| {
            if way.input.peek(Token![=]) {
                column = way.value()?.parse::<LitStr>()?.value();
            }
            read = match way.path.require_ident()?.to_string().as_str() {
                "from" => quote!(row.get(#column)),
                "is_set" => quote!(row.is_set(#column)),
                "cash" => quote!(row.cash(#column)),
                "flatten" => quote!(::platform::db::FromRow::from_row(row)),
                "with" => syn::parse_str::<Path>(&column).map(|reader| quote!(#reader(row)))?,
                _ => {
                    return Err(way.error("expected `from`, `is_set`, `cash`, `flatten` or `with`"));
                }
            };
            Ok(())
        })?;
    }
    Ok(read)
}
