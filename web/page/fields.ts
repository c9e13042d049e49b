/** A scan's fields, as people name them. */

// These come first, in this order. Any other field is labelled with its own name.
const LABELS: Record<string, string> = {
  surname: "Surname",
  given_names: "Given names",
  document_number: "Number",
  birth_date: "Born, YYMMDD",
  expiry_date: "Expires, YYMMDD",
  nationality: "Nationality",
  country: "Country",
  bban: "BBAN",
  wmi: "Maker, WMI",
  vds: "Model, VDS",
  vis: "Vehicle, VIS",
  gtin14: "GTIN-14",
};

/** Empty ones are left out. */
export function labelled(fields: Readonly<Record<string, string>>): [string, string][] {
  const spelled = (name: string) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
  return Object.keys({ ...LABELS, ...fields })
    .filter((name) => fields[name])
    .map((name) => [LABELS[name] ?? spelled(name), fields[name]]);
}
