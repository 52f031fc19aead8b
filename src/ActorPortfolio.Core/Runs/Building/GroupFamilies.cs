using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>Counting arguments on groups that share no asset, such as the sectors or the countries.</summary>
internal static class GroupFamilies
{
    /// <summary>Why the groups cannot be met, or null where counting shows no reason.</summary>
    public static string? Clash(Model model)
    {
        var groups = Array.FindAll(model.Limits, row => row.Kind == RowKind.Group);
        var ofOneGroup = groups.Select(group => Clash(group, model.Bounds));
        var ofFamilies = Split(groups).Select(family => Clash(family, model.Bounds));
        return ofOneGroup.Concat(ofFamilies).FirstOrDefault(clash => clash is not null);
    }

    private static string? Clash(Row group, Bounds bounds)
    {
        var members = (int)group.Slopes.Sum();
        var fewest = Bounds.FewestAt(bounds.LargestCap, group.Least);
        if (fewest > members)
        {
            var otherCure = members > 0 ? " or raise --max-weight" : "";
            return $"Group '{group.Name}' must hold {Percent.Of(group.Least)}, but its {members} assets in the market "
                + $"can hold {Percent.Of(members * bounds.LargestCap)} at most. Lower its minimum{otherCure}.";
        }

        var buyIns = fewest * bounds.SmallestBuyIn;
        if (buyIns > group.Most + Tolerances.Dust)
        {
            return $"Group '{group.Name}' may hold {Percent.Of(group.Most)}, but the {fewest} assets that its minimum "
                + $"needs hold {Percent.Of(buyIns)} at --min-weight. Raise its maximum or lower --min-weight.";
        }

        return null;
    }

    private static string? Clash(List<Row> family, Bounds bounds)
    {
        var required = family.FindAll(group => group.Least > 0);
        var least = required.Sum(group => group.Least);
        if (least > bounds.Budget + Tolerances.Dust)
        {
            var minimums = string.Join(", ", required.Select(group => $"{group.Name} {Percent.Of(group.Least)}"));
            return $"The group minimums add up to {Percent.Of(least)}, above 100%: {minimums}. Lower some of them.";
        }

        var fewest = required.Sum(group => Bounds.FewestAt(bounds.LargestCap, group.Least));
        if (fewest > bounds.MaxAssets)
        {
            return $"The minimums of {NamesOf(required)} need {fewest} assets, but --max-assets and --min-weight "
                + $"allow {bounds.MaxAssets}. Allow more assets, or drop some minimums.";
        }

        var most = MostCarried(family, bounds);
        if (most < bounds.Budget - Tolerances.Dust)
        {
            return $"Under the maximums of {NamesOf(family)}, {bounds.MaxAssets} assets of at most "
                + $"{Percent.Of(bounds.LargestCap)} add up to {Percent.Of(most)}, short of 100%. "
                + "Raise the maximums, --max-assets or --max-weight.";
        }

        return null;
    }

    // Each asset carries the cap or what is left of its group's maximum; the portfolio takes the largest such loads.
    private static double MostCarried(List<Row> family, Bounds bounds)
    {
        var room = family.ConvertAll(group => group.Most);
        var loads = new double[bounds.Count];
        for (var asset = 0; asset < loads.Length; asset++)
        {
            loads[asset] = bounds.LargestCap;
            var group = family.FindIndex(member => member.Slopes[asset] > 0);
            if (group >= 0)
            {
                loads[asset] = Math.Min(loads[asset], room[group]);
                room[group] -= loads[asset];
            }
        }

        return loads.OrderDescending().Take(bounds.MaxAssets).Sum();
    }

    // Each group leads a family of every other group that fits, so that the order of the file hides no clash.
    private static IEnumerable<List<Row>> Split(Row[] groups)
    {
        var placed = new HashSet<Row>(ReferenceEqualityComparer.Instance);
        foreach (var leader in groups.Where(group => !placed.Contains(group)))
        {
            var covered = new double[leader.Slopes.Length];
            List<Row> family = [];
            foreach (var group in groups.Where(group => !ReferenceEquals(group, leader)).Prepend(leader))
            {
                var sharesNoAsset = Vectors.Dot(covered, group.Slopes) == 0;
                if (sharesNoAsset)
                {
                    Vectors.AddScaled(covered, 1, group.Slopes);
                    family.Add(group);
                    placed.Add(group);
                }
            }

            yield return family;
        }
    }

    private static string NamesOf(List<Row> groups) => string.Join(", ", groups.Select(group => group.Name));
}
