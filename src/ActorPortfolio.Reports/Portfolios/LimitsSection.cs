using System.Text.Json;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Runs;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>How a portfolio stands against its limits: its groups, and the limits that bind.</summary>
internal static class LimitsSection
{
    // A file of bounds can bind on hundreds of assets. JSON lists them all.
    private const int MostShown = 12;

    public static Table GroupTable(GroupWeight[] groups)
    {
        var showsCounts = Array.Exists(groups, weighed => weighed.Group.HasCounts);
        string[] ofWeights = ["Group", "Assets", "Minimum", "Weight", "Maximum"];
        var table = new Table(showsCounts ? [.. ofWeights, "Fewest", "Held", "Most"] : ofWeights);
        foreach (var weighed in groups)
        {
            var (group, assets, held, weight) = weighed;
            Cell[] weights = [Cell.Percent(weighed.MinWeight), Cell.Percent(weight), Cell.Percent(weighed.MaxWeight)];
            Cell[] counts = [Cell.Whole(group.MinAssets), Cell.Whole(held), Cell.Whole(group.MaxAssets)];
            table.Add([group.Name, Cell.Whole(assets), .. weights, .. showsCounts ? counts : []]);
        }

        return table;
    }

    public static void WriteGroups(this Utf8JsonWriter json, GroupWeight[] groups)
    {
        json.WriteStartArray("groups");
        foreach (var weighed in groups)
        {
            json.WriteStartObject();
            json.WriteString("name", weighed.Group.Name);
            json.WriteNumber("assets", weighed.Assets);
            json.WriteFinite("minWeight", weighed.MinWeight);
            json.WriteNumber("weight", weighed.Weight);
            json.WriteFinite("maxWeight", weighed.MaxWeight);
            json.WriteFinite("minAssets", weighed.Group.MinAssets);
            json.WriteNumber("held", weighed.Held);
            json.WriteFinite("maxAssets", weighed.Group.MaxAssets);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>The limits that cost most come first.</summary>
    public static Table BindingTable(IReadOnlyList<BindingLimit> limits)
    {
        var showsGains = limits.Any(limit => limit.Gain is not null);
        string[] headers = ["Binding limit", "At"];
        var table = new Table(showsGains ? [.. headers, "Value gained by 0.01 more room"] : headers);
        foreach (var limit in limits.OrderByDescending(limit => limit.Gain).Take(MostShown))
        {
            Cell[] cells = [limit.Name, FigureOf(limit)];
            table.Add(showsGains ? [.. cells, Cell.Significant(limit.Gain / 100, 3)] : cells);
        }

        return limits.Count > MostShown ? table.Add($"and {Cell.Whole(limits.Count - MostShown)} more") : table;
    }

    public static void WriteBindingLimits(this Utf8JsonWriter json, IReadOnlyList<BindingLimit> limits)
    {
        json.WriteStartArray("bindingLimits");
        foreach (var limit in limits)
        {
            json.WriteStartObject();
            json.WriteString("name", limit.Name);
            json.WriteString("side", limit.IsMaximum ? "max" : "min");
            json.WriteNumber("limit", limit.Limit);
            json.WriteFinite("gain", limit.Gain);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static Cell FigureOf(BindingLimit limit)
    {
        var figure = limit.Unit switch
        {
            LimitUnit.Fraction => Cell.Percent(limit.Limit),
            LimitUnit.Count => Cell.Whole((long)limit.Limit),
            _ => Cell.Significant(limit.Limit),
        };
        return figure with { Shown = $"{(limit.IsMaximum ? "most" : "least")} {figure.Shown}" };
    }
}
