using ActorPortfolio.Limits;
using ActorPortfolio.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Fits a list of sectors that covers more than the data, such as a whole index's, to the data.</summary>
internal static class GroupMembers
{
    /// <summary>Without the members that the data lacks, unless they look like slips of typing.</summary>
    public static List<AssetGroup> InMarket(List<AssetGroup> groups, string source, MandateContext context)
    {
        var listed = groups.SelectMany(group => group.Assets).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        var unknown = listed.FindAll(context.Lacks);
        List<string> unlisted = [.. context.Assets.Except(listed, StringComparer.OrdinalIgnoreCase)];

        // Names that stay in are refused with a suggestion when the limits are resolved.
        if (unknown.Count == listed.Count || unknown.TrueForAll(name => Spelling.Nearest(name, unlisted) is not null))
        {
            return groups;
        }

        bool IsInData(string name) => !context.Lacks(name);

        var fitted = groups.ConvertAll(group => group with { Assets = [.. group.Assets.Where(IsInData)] });
        if (fitted.Find(group => group.Assets.Count == 0 && NeedOf(group) is not null) is { } unmet)
        {
            throw new InputException(
                $"{source}: the group '{unmet.Name}' must hold {NeedOf(unmet)}, but none of its assets "
                + "is in the data. Add their prices, or drop its minimum.");
        }

        var free = unlisted.Count > 0 ? $" It puts {Listed(unlisted)} in no group." : "";
        context.Warnings.Add(
            $"Passed over {Counted(unknown.Count, "name")} in {source} that the data lacks: {Listed(unknown)}.{free}");
        return fitted.FindAll(group => group.Assets.Count > 0);
    }

    /// <summary>What a group must hold; null where holding nothing meets its limits.</summary>
    private static string? NeedOf(AssetGroup group) => group switch
    {
        { MinWeight: > 0 } => Percent.Of(group.MinWeight),
        { MaxWeight: < 0 } => Percent.Of(group.MaxWeight),
        { MinAssets: > 0 and var fewest } => Counted(fewest, "asset"),
        _ => null,
    };
}
