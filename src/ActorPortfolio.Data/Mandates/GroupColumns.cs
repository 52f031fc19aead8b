using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Mandates;

/// <summary>A column of group names, such as sector, with the columns of its limits; −1 where there is none.</summary>
internal sealed record Classification(string Heading, int Column, int Min, int Max)
{
    /// <summary>The column of the fewest members to hold.</summary>
    public int MinCount { get; init; } = -1;

    public int MaxCount { get; init; } = -1;

    /// <summary>The columns of the limits that it has, on weight or on the count.</summary>
    public int[] Limits => Array.FindAll([Min, Max, MinCount, MaxCount], column => column >= 0);
}

/// <summary>The columns of one table in a file of groups: assets with their groups, groups with their limits, or both.</summary>
/// <param name="Header">Null for a table without one.</param>
/// <param name="Asset">−1 in a table of limits alone.</param>
/// <param name="Classifications">In the table's order.</param>
internal sealed record GroupColumns(MandateRow? Header, int Asset, List<Classification> Classifications)
{
    /// <summary>The column that says whether each row's limit is a minimum or a maximum, or −1.</summary>
    public int Direction { get; init; } = -1;

    /// <summary>Null unless the row is a header.</summary>
    public static GroupColumns? FromHeader(MandateRow row)
    {
        var headings = row.Cells.Select(MandateWords.Of).ToList();
        var all = Enumerable.Range(0, headings.Count).ToList();
        var lowsAndHighs = all.FindAll(column => MandateWords.OfLowOrHigh(row[column]) != Heading.Other);
        if (headings.Exists(heading => heading is Heading.Asset or Heading.Name or Heading.Group) && lowsAndHighs.Count + headings.Count(heading => heading is Heading.Min or Heading.Max) > 1)
        {
            lowsAndHighs.ForEach(column => headings[column] = MandateWords.OfLowOrHigh(row[column]));
        }

        var limits = all.FindAll(column => headings[column] is Heading.Min or Heading.Max);
        var asset = headings.IndexOf(Heading.Asset) is >= 0 and var ticker ? ticker : headings.IndexOf(Heading.Name);
        var isHeader = asset >= 0 || (limits.Count > 0 && limits[0] > 0 && (row.StartsPart || headings[0] == Heading.Group)) || (row[0].Length == 0 && headings.Contains(Heading.Group) && row.StartsPart);
        if (row.Filled < 2 || !isHeader || all.Exists(row.IsNumber))
        {
            return null;
        }

        // Unknown headings are the user's own classifications.
        var groups = all.FindAll(column => column != asset && row[column].Length > 0 && headings[column] is Heading.Group or Heading.Other);
        if (asset < 0 && (groups.Count > 1 || row[0].Length == 0) && headings[0] != Heading.Group)
        {
            groups.Remove(asset = 0);
        }

        if (asset >= 0 && (groups.Count == 0 || (headings[asset] == Heading.Name && groups.TrueForAll(column => Vocabulary.Key(row[column]) is "type" or "tipo"))))
        {
            // name,min,max: each row limits a group, or a single asset.
            (groups, asset) = ([asset], -1);
        }

        if (groups.Count == 0)
        {
            return null;
        }

        if (asset < 0 && groups.Count > 1)
        {
            groups = [groups.FindLast(column => headings[column] == Heading.Group) is var last && headings[last] == Heading.Group ? last : groups[0]];
        }

        limits.ForEach(limit => RefuseOtherMeasures(row, row[limit], groups));
        var counts = limits.FindAll(limit => GroupCounts.AreHeadedBy(row[limit], OwnWords(row, row[limit], groups)));
        var weights = limits.Except(counts).ToList();
        var ofAssets = weights.FindAll(limit => LimitsEachAsset(row, limit, asset, groups));
        int Owner(int limit) => ofAssets.Contains(limit) ? asset : OwnerOf(row, limit, groups, limits);
        int Limit(List<int> among, int group, Heading kind) =>
            TheOne(row, among.FindAll(limit => headings[limit] == kind && Owner(limit) == group));
        Classification Classify(int group) =>
            new(row[group], group, Limit(weights, group, Heading.Min), Limit(weights, group, Heading.Max))
            {
                MinCount = Limit(counts, group, Heading.Min),
                MaxCount = Limit(counts, group, Heading.Max),
            };

        List<int> owners = ofAssets.Count > 0 ? [.. groups, asset] : groups;
        return new(row, asset, owners.ConvertAll(Classify));
    }

    /// <summary>A row without a header: asset,group,…[,min,max] or group,min,max. Null for a title or a note.</summary>
    public static GroupColumns? FromShape(MandateRow row)
    {
        // The first cell is a name even if it is a number, as OR-Library's assets are.
        var names = 1 + Enumerable.Range(1, Math.Max(row.Cells.Length - 1, 0)).TakeWhile(column => row.Traits(column) == NumberTraits.None).Count();
        var rest = row.Cells.Length - names;
        if (row.Filled < 2 || row[0].StartsWith("```", StringComparison.Ordinal))
        {
            return null;
        }

        if (rest is 1 or > 2 || (rest > 0 && names > 2))
        {
            throw new InputException(
                $"{row.Place}: without a header it is not clear {(rest == 1 ? $"whether {Words.Quote(row[names])} is a minimum or a maximum" : "what these cells are")}. " +
                "Add one, such as asset,group,min,max.");
        }

        var (min, max) = rest == 2 ? (names, names + 1) : (-1, -1);
        return names == 1 ? new(null, -1, [new Classification("", 0, min, max)])
            : new(null, 0, [.. Enumerable.Range(1, names - 1).Select(column => new Classification("", column, min, max))]);
    }

    private static int TheOne(MandateRow row, List<int> limits) => limits switch
    {
        [] => -1,
        [var only] => only,
        _ => throw new InputException(
            $"{row.Place}: {Words.Quote(row[limits[0]])} and {Words.Quote(row[limits[1]])} set the same limit. "
            + "Keep one of them."),
    };

    // "Stock max" beside a sector caps the stock, not the sector's total.
    private static bool LimitsEachAsset(MandateRow row, int limit, int asset, List<int> groups)
    {
        var heading = row[limit];
        if (asset < 0 && MandateWords.Of(row[groups[0]]) != Heading.Group)
        {
            return false;
        }

        var saysAsset = MandateWords.Says(heading, "asset stock ticker symbol security name individual single activo accion emisora ativo titre aktie");
        var namesGroup = MandateWords.NamesGroups(heading) || groups.Exists(group => MandateWords.Mentions(heading, row[group]));
        var saysPosition = MandateWords.Says(heading, "position positions holding holdings posicion");
        var isOpen = saysAsset ? asset < 0 || (MandateWords.IsList(row[asset]) && asset > groups[0]) : saysPosition;
        if (!namesGroup && isOpen)
        {
            throw new InputException(
                $"{row.Place}: {Words.Quote(heading)} could limit each asset or its group's total. " +
                $"For totals, head it '{row[groups[0]]} {(MandateWords.Of(heading) == Heading.Min ? "min" : "max")}'; for single assets, give rows of asset,min,max.");
        }

        return saysAsset && !namesGroup;
    }

    // In "risk class max", risk is part of the classification's name.
    private static string OwnWords(MandateRow row, string heading, List<int> groups) =>
        string.Join(' ', Words.Split(heading).Except(groups.SelectMany(group => Words.Split(row[group]))));

    // "max issuers" of 2 or "max risk" of 15% would otherwise be read as a cap on the weight.
    private static void RefuseOtherMeasures(MandateRow row, string heading, List<int> groups)
    {
        const string Cure = "a group's limits are on its total weight or its number of holdings. "
            + "Delete the column, or head it min, max, min assets or max assets.";

        var own = OwnWords(row, heading, groups);
        var saysWeight = MandateWords.SaysPercent(heading) || MandateWords.Says(own, "weight peso");
        var countsHoldings = GroupCounts.AreHeadedBy(heading, own);
        var mayCount = MandateWords.Says(own, "issuers") || (MandateWords.Says(own, "bonds funds") && !countsHoldings);
        if (mayCount && !saysWeight)
        {
            throw new InputException($"{row.Place}: {Words.Quote(heading)} could count assets or not, but {Cure}");
        }

        var side = Words.Split(own).Find(word => word is "long" or "longs" or "short" or "shorts" or "gross");
        if ((MandateWords.OtherMeasure(own) ?? side) is { } measure)
        {
            throw new InputException($"{row.Place}: {Words.Quote(heading)} seems to limit '{measure}', but {Cure}");
        }
    }

    // A limit belongs to the only classification, to the one that its heading mentions, or to the one that it follows
    // where each is followed by its own.
    private static int OwnerOf(MandateRow row, int limit, List<int> groups, List<int> limits)
    {
        var known = groups.FindAll(group => MandateWords.Of(row[group]) == Heading.Group);
        return groups is [var only] ? only
            : groups.FindAll(group => MandateWords.Mentions(row[limit], row[group])) is [var mentioned] ? mentioned
            : known is [var onlyKnown] ? onlyKnown
            : limits[0] > groups[0] && limits[0] < groups[^1] ? groups.FindLast(group => group < limit)
            : throw new InputException(
                $"{row.Place}: {Words.Quote(row[limit])} could limit {string.Join(" or ", groups.Select(group => Words.Quote(row[group])))}. " +
                $"Head it '{row[groups[0]]} {row[limit]}', or give the limits in a second table of group,min,max.");
    }
}
