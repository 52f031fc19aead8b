using System.Globalization;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Limits;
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
            throw new InputException($"{file.Source} gives no group a minimum or a maximum. {Shape}");
        }

        reader.FormGroups();
        reader.ApplyWeights();
        reader.ApplyCounts();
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
        && (columns is null || (ListsMembersOnly(columns) && (columns.Header!.Cells.Length < 3 || row.StartsPart)));

    private static bool ListsMembersOnly(GroupColumns columns) =>
        columns.Asset >= 0 && columns.Classifications.TrueForAll(group => group.Limits is []);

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
            var isFreeAsset = classification.Column == columns.Asset && classification.Limits.All(row.IsMissing);
            if (isNamed && asset.Length > 0 && asset != "*" && !isFreeAsset)
            {
                var isList = columns.Asset > classification.Column && MandateWords.IsList(columns.Header?[columns.Asset] ?? "");
                foreach (var member in isList ? SplitList(asset) : [asset])
                {
                    memberships.Add(new Membership(classification.Heading, name, member, row));
                }
            }

            foreach (var column in classification.Limits.Where(column => !row.IsMissing(column)))
            {
                if (!isNamed)
                {
                    throw new InputException(
                        $"{row.Place} has a limit but no group. Name the group, or delete the limit.");
                }

                var cell = new NumberCell(row, column, columns.Header?[column] ?? "");
                var isMax = column == classification.Max || column == classification.MaxCount;
                var isCount = column == classification.MinCount || column == classification.MaxCount;
                foreach (var side in GroupTable.Sides(columns, row, column, isMax))
                {
                    limits.Add(new Limit(classification.Heading, name, cell, side, isCount));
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

    private void ApplyWeights()
    {
        var weights = limits.FindAll(limit => !limit.IsCount);
        foreach (var (limit, share) in weights.Zip(WeightLimits.Read(weights.ConvertAll(own => own.Cell), context)))
        {
            var group = Resolve(limit);
            group.Weight.Set(limit, group.Name, share, Percent);
        }
    }

    private void ApplyCounts()
    {
        foreach (var limit in limits.Where(limit => limit.IsCount))
        {
            var group = Resolve(limit);
            var count = GroupCounts.Read(limit.Cell, context.Sign);
            group.Count.Set(limit, group.Name, count, figure => Phrases.Counted((long)figure, "holding"));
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

    private AssetGroup Finish(Group group)
    {
        var name = byName[KeyOf(group.Name)].Count > 1 ? $"{group.Name} ({group.Heading})" : group.Name;
        var least = NumberColumn.ToDouble(group.Weight.Min ?? 0);
        var most = NumberColumn.ToDouble(group.Weight.Max ?? 1);
        return new AssetGroup(name, group.Members, least, most)
        {
            IsMinGiven = group.Weight.Min is not null,
            IsMaxGiven = group.Weight.Max is not null,
            MinAssets = (int?)group.Count.Min,
            MaxAssets = (int?)group.Count.Max,
        };
    }

    private sealed record Membership(string Heading, string Name, string Asset, MandateRow Row);

    private sealed record Limit(string Heading, string Name, NumberCell Cell, bool IsMax, bool IsCount);

    /// <summary>A group's limits on one measure, which any of its rows may give.</summary>
    private sealed class Range
    {
        public decimal? Min { get; private set; }

        public decimal? Max { get; private set; }

        public void Set(Limit limit, string group, decimal value, Func<decimal, string> show)
        {
            var place = limit.Cell.Row.Place;
            if ((limit.IsMax ? Max : Min) is { } earlier && earlier != value)
            {
                throw new InputException(
                    $"{place}: {group} has a {(limit.IsMax ? "maximum" : "minimum")} of {show(value)} here, but "
                    + $"{show(earlier)} in an earlier row. A limit is for the whole group; give it once.");
            }

            Min = limit.IsMax ? Min : value;
            Max = limit.IsMax ? value : Max;
            if (Min > Max)
            {
                throw new InputException(
                    $"{place}: the minimum of {group}, {show(Min.Value)}, is above its maximum, {show(Max.Value)}. "
                    + "Correct one of them.");
            }
        }
    }

    private sealed class Group(string heading, string name)
    {
        private readonly HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);

        public string Heading => heading;

        public string Name => name;

        public List<string> Members { get; } = [];

        public Range Weight { get; } = new();

        public Range Count { get; } = new();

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
