using System.Globalization;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Gathers groups' members and limits from the tables of a file, in whichever order they come.</summary>
internal sealed class GroupsReader(MandateContext context)
{
    private const string Shape = "It needs rows of asset,group,min,max, or rows of asset,group and a second table of group,min,max.";

    private readonly List<Group> groups = [];
    private readonly Dictionary<string, List<Group>> byName = new(StringComparer.Ordinal);
    private readonly List<Limit> limits = [];
    private readonly List<Membership> memberships = [];

    public static List<AssetGroup> Read(InputFile file, MandateContext context)
    {
        var reader = new GroupsReader(context);
        foreach (var sheet in MandateRow.ReadAll(file, context).GroupBy(row => row.Table))
        {
            reader.ReadRows([.. sheet]);
        }

        if (reader.limits.Count == 0)
        {
            throw new InputException($"{file.Source} gives no group a minimum or a maximum weight. {Shape}");
        }

        reader.FormGroups();
        reader.ApplyLimits(context.Sign);
        return GroupMembers.InMarket(reader.groups.ConvertAll(reader.Finish), file.Source, context);
    }

    // Case, accents and full stops differ between rows typed by hand.
    private static string KeyOf(string name) => Words.Fold(name).TrimEnd('.');

    private static string Percent(decimal share) => string.Create(CultureInfo.InvariantCulture, $"{share * 100:0.####}%");

    private void ReadRows(List<MandateRow> rows)
    {
        // Above a header stand only titles, unless they are a table of limits without one.
        var firstHeader = rows.FindIndex(row => GroupColumns.FromHeader(row) is not null);
        var titles = firstHeader > 0 && GroupColumns.FromHeader(rows[firstHeader])!.Asset >= 0 ? firstHeader : 0;
        GroupColumns? columns = null;
        var body = new List<MandateRow>();
        for (var at = 0; at < rows.Count; at++)
        {
            var row = rows[at];
            if ((at == firstHeader || row.StartsPart || row.Cells.Count(cell => MandateWords.Of(cell) != Heading.Other) == row.Filled) && GroupColumns.FromHeader(row) is { } header)
            {
                ReadTable(columns, body);
                (columns, body) = (header, []);
            }
            else if (IsBareLimit(row, columns))
            {
                ReadRow(row, new GroupColumns(null, -1, [new Classification("", 0, 1, 2)]));
            }
            else if (columns is not null)
            {
                body.Add(row);
            }
            else if (at >= titles && GroupColumns.FromShape(row) is { } own)
            {
                ReadRow(row, own);
            }
        }

        ReadTable(columns, body);
    }

    private void ReadTable(GroupColumns? columns, List<MandateRow> body)
    {
        if (columns is not null)
        {
            var settled = GroupTable.Settle(columns, body, context);
            body.FindAll(row => row.Filled > 1).ForEach(row => ReadRow(row, settled));
        }
    }

    // Tech,0.1,0.4 among rows of asset,group. Under a header with limits of its own, the cells keep their columns.
    private static bool IsBareLimit(MandateRow row, GroupColumns? columns) =>
        row.Cells.Length == 3 && row[0].Length > 0 && row.IsNumber(2) && (row.IsNumber(1) || row.IsMissing(1))
        && (columns is null || (columns.Asset >= 0 && columns.Classifications.TrueForAll(group => group.Min < 0 && group.Max < 0) && (columns.Header!.Cells.Length < 3 || row.StartsPart)));

    private void ReadRow(MandateRow row, GroupColumns columns)
    {
        bool IsSummary(string cell) => Vocabulary.IsSummary(cell) && !context.IsKnown(cell);

        var groupCells = columns.Classifications.Select(group => row[group.Column]);
        if (row.Cells.Any(IsSummary) && groupCells.All(cell => cell.Length == 0 || IsSummary(cell)))
        {
            return;
        }

        row.RefuseCellsBeyond(columns.Header?.Cells.Length ?? row.Cells.Length);
        foreach (var classification in columns.Classifications)
        {
            var (name, asset) = (row[classification.Column], row[columns.Asset]);
            var isNamed = name.AsSpan().Trim('-').Length > 0 && !name.Contains("n/a", StringComparison.OrdinalIgnoreCase);
            var isFreeAsset = classification.Column == columns.Asset && row.IsMissing(classification.Min) && row.IsMissing(classification.Max);
            if (isNamed && asset.Length > 0 && asset != "*" && !isFreeAsset)
            {
                var isList = columns.Asset > classification.Column && MandateWords.IsList(columns.Header?[columns.Asset] ?? "");
                foreach (var member in isList ? SplitList(asset) : [asset])
                {
                    memberships.Add(new Membership(classification.Heading, name, member, row));
                }
            }

            foreach (var (column, isMax) in new[] { (classification.Min, false), (classification.Max, true) })
            {
                foreach (var side in row.IsMissing(column) ? [] : GroupTable.Sides(columns, row, column, isMax))
                {
                    limits.Add(isNamed ? new Limit(classification.Heading, name, new NumberCell(row, column, columns.Header?[column] ?? ""), side)
                        : throw new InputException($"{row.Place} has a limit but no group. Name the group, or delete the limit."));
                }
            }
        }
    }

    private static string[] SplitList(string cell) =>
        cell.Split(cell.AsSpan().ContainsAny(',', ';', '|') ? [',', ';', '|'] : [' '], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    // "Banks;Mexico" is two groups and "Oil, Gas & Fuels" is one. The names that have limits tell which.
    private void FormGroups()
    {
        var limited = limits.Select(limit => KeyOf(limit.Name)).ToHashSet(StringComparer.Ordinal);
        bool IsLimited(string name) => limited.Contains(KeyOf(name));

        foreach (var (heading, name, asset, row) in memberships)
        {
            string[] Parts(string separators) => name.Split(separators.ToCharArray(), StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

            var isList = Parts(";|") is { Length: > 1 } listed && listed.Any(IsLimited);
            if (isList && IsLimited(name))
            {
                throw new InputException($"{row.Place}: {Words.Quote(name)} lists several groups, and has a limit of its own. Give the asset a row for each group.");
            }

            var names = IsLimited(name) ? [name] : isList ? Parts(";|") : Parts(",").Any(IsLimited) ? Parts(",") : Parts("/+&").All(IsLimited) ? Parts("/+&") : [name];
            Array.ForEach(names, part => GroupOf(heading, part).Add(asset));
        }
    }

    private Group GroupOf(string heading, string name)
    {
        var namesakes = byName.TryGetValue(KeyOf(name), out var found) ? found : byName[KeyOf(name)] = [];
        if (namesakes.Find(group => KeyOf(group.Heading) == KeyOf(heading)) is not { } group)
        {
            namesakes.Add(group = new Group(heading, name));
            groups.Add(group);
        }

        return group;
    }

    private void ApplyLimits(DecimalSign? sign)
    {
        var values = NumberColumn.Read(limits.ConvertAll(limit => limit.Cell), sign, areShares: true);

        // One bare limit above 1 shows that they are all percentages, unless others are plainly fractions.
        var bare = limits.Zip(values).Where(pair => !pair.First.Cell.IsPercent && !MandateWords.SaysPercent(pair.First.Cell.Heading)).ToList();
        var large = bare.Find(pair => pair.Second > 1).First;
        if (large is not null && (bare.Exists(pair => pair.Second is > 0 and < 1) || bare.TrueForAll(pair => pair.Second < 2)))
        {
            throw new InputException($"{large.Cell.Row.Place}: {large.Cell.Quoted} is above 1, among limits that look like fractions. Write each limit as a fraction or with a percent sign: 0.4 or 40%.");
        }

        var headedPercent = limits.Zip(values).Where(pair => !pair.First.Cell.IsPercent && MandateWords.SaysPercent(pair.First.Cell.Heading)).ToList();
        if (headedPercent.TrueForAll(pair => pair.Second <= 1) && headedPercent.Find(pair => pair.Second > 0).First is { Cell: var small })
        {
            throw new InputException($"{small.Row.Place}: {small.Quoted} looks like a fraction, but is headed {Words.Quote(small.Heading)}. Write each limit with a percent sign, such as 40%.");
        }

        foreach (var (limit, written) in limits.Zip(values))
        {
            var value = !limit.Cell.IsPercent && (large is not null || MandateWords.SaysPercent(limit.Cell.Heading)) ? written / 100 : written;
            var (group, place) = (Resolve(limit), limit.Cell.Row.Place);
            var earlier = limit.IsMax ? group.Max : group.Min;
            if (value > 1 || (earlier is not null && earlier != value))
            {
                throw new InputException(value > 1 ? $"{place}: the limit {limit.Cell.Quoted} of {group.Name} is above 100%. Correct it."
                    : $"{place}: {group.Name} has a {(limit.IsMax ? "maximum" : "minimum")} of {Percent(value)} here, but {Percent(earlier!.Value)} in an earlier row. A limit is for the whole group; give it once.");
            }

            (group.Min, group.Max) = limit.IsMax ? (group.Min, (decimal?)value) : (value, group.Max);
            if (group.Min > group.Max)
            {
                throw new InputException($"{place}: the minimum of {group.Name}, {Percent(group.Min.Value)}, is above its maximum, {Percent(group.Max.Value)}. Correct one of them.");
            }
        }
    }

    private Group Resolve(Limit limit)
    {
        var namesakes = byName.GetValueOrDefault(KeyOf(limit.Name)) ?? [];
        if ((namesakes.Find(group => KeyOf(group.Heading) == KeyOf(limit.Heading)) ?? (namesakes.Count == 1 ? namesakes[0] : null)) is { } found)
        {
            return found;
        }

        if (namesakes.Count > 1)
        {
            throw new InputException(
                $"{limit.Cell.Row.Place}: {limit.Name} is a group under both {Words.Quote(namesakes[0].Heading)} and {Words.Quote(namesakes[1].Heading)}. Rename one of the two.");
        }

        // asset,min,max limits single assets.
        if (MandateWords.Of(limit.Heading) == Heading.Asset)
        {
            return GroupOf(limit.Heading, limit.Name).Add(limit.Name);
        }

        var hint = groups.Count == 0 ? $" {Shape}" : Spelling.Suggest(limit.Name, groups.Select(group => group.Name)) is { Length: > 0 } near ? near : " Give it members, or delete the limit.";
        throw new InputException($"{limit.Cell.Row.Place}: no asset is in the group {Words.Quote(limit.Name)}.{hint}");
    }

    private AssetGroup Finish(Group group) => new(
        byName[KeyOf(group.Name)].Count > 1 ? $"{group.Name} ({group.Heading})" : group.Name, group.Members, ToDouble(group.Min ?? 0), ToDouble(group.Max ?? 1));

    // A cast can be a bit off; by way of text, 7% is the same double as 0.07.
    private static double ToDouble(decimal share) => double.Parse(share.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private sealed record Membership(string Heading, string Name, string Asset, MandateRow Row);

    private sealed record Limit(string Heading, string Name, NumberCell Cell, bool IsMax);

    private sealed class Group(string heading, string name)
    {
        private readonly HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);

        public string Heading => heading;

        public string Name => name;

        public List<string> Members { get; } = [];

        public decimal? Min { get; set; }

        public decimal? Max { get; set; }

        public Group Add(string asset)
        {
            if (seen.Add(asset))
            {
                Members.Add(asset);
            }

            return this;
        }
    }
}
