using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Layouts;

/// <summary>Headings that join an asset and a field: AAPL.Open, AAPL.Close, Close_MSFT and so on.</summary>
internal static class JoinedHeadings
{
    /// <summary>Null unless the headings are such. One among plain ones is a name, like T. Rowe Price.</summary>
    public static ColumnChoice? Choose(Layout layout, List<Column> numeric)
    {
        var joined = new List<Parts>();
        foreach (var column in numeric)
        {
            if (Vocabulary.Split(column.Heading, out var owner) is not Role.Unknown and var role)
            {
                joined.Add(new Parts(column, role, owner));
            }
        }

        if (joined.Count == 0)
        {
            return null;
        }

        var hasBareQuotes = numeric.Exists(column => column.Role == Role.Open)
            && numeric.Exists(column => column.Role == Role.High);
        if (!hasBareQuotes)
        {
            DropCompanies(joined, numeric.Count);
        }

        var hasClose = joined.Exists(parts => parts.Role is Role.Adjusted or Role.Close);
        var hasPrice = joined.Exists(
            parts => parts.Role == Role.Price || (layout.WantsReturns && parts.Role == Role.Return));
        var areAll = joined.Count == numeric.Count && joined.Count > 1;
        return (hasClose && joined.Count * 3 >= numeric.Count) || (hasPrice && areAll)
            ? Choose(layout, numeric, joined, hasBareQuotes)
            : null;
    }

    // Close Brothers and Open Text read like names, unless the asset has other fields or every heading starts so.
    private static void DropCompanies(List<Parts> joined, int columns)
    {
        if (joined.Count == columns && joined.TrueForAll(parts => parts.Role == joined[0].Role))
        {
            return;
        }

        var fieldsOf = joined.ToLookup(parts => parts.Owner, StringComparer.OrdinalIgnoreCase);
        var ownersOf = joined.ToLookup(parts => parts.Field, StringComparer.OrdinalIgnoreCase);
        joined.RemoveAll(
            parts => parts.ReadsLikeName && fieldsOf[parts.Owner].Count() == 1 && ownersOf[parts.Field].Count() <= 2);
    }

    private static ColumnChoice Choose(Layout layout, List<Column> numeric, List<Parts> joined, bool hasBareQuotes)
    {
        foreach (var parts in joined)
        {
            parts.Column.Role = parts.Role;
            parts.Column.Owner = parts.Owner;
        }

        var fields = joined.ToDictionary(parts => parts.Column, parts => parts.Field);
        var values = ColumnChoice.FromFields(layout, joined.ConvertAll(parts => parts.Column)).Values;
        if (values is [var close] && hasBareQuotes)
        {
            // Beside a bare Open and High, the rest of the heading is a remark rather than a ticker.
            close.Owner = null;
            return new([close], null, [fields[close]], []);
        }

        var plain = numeric.FindAll(column => !fields.ContainsKey(column));
        var plainAreAssets = !joined.Exists(parts => parts.Role is Role.Open or Role.High or Role.Low);
        var assets = plain.FindAll(column => plainAreAssets && column is { Role: Role.Unknown, Heading.Length: > 0 });
        assets.ForEach(column => column.Owner = column.Heading);
        return new(
            [.. values.Concat(assets).OrderBy(column => column.Index)],
            null,
            [.. values.Select(column => fields[column]).Distinct()],
            [.. plain.Except(assets)]);
    }

    private sealed record Parts(Column Column, Role Role, string Owner)
    {
        public string Field => Column.Heading
            .Remove(Column.Heading.IndexOf(Owner, StringComparison.Ordinal), Owner.Length)
            .Trim(Vocabulary.Joints.ToCharArray());

        /// <summary>Whether one word, the field, is followed by a space and more words of the same style.</summary>
        public bool ReadsLikeName =>
            Column.Heading.StartsWith($"{Field} {Owner}", StringComparison.Ordinal)
            && Field.All(char.IsLetter)
            && Owner.Any(char.IsLower) == Field.Any(char.IsLower);
    }
}
