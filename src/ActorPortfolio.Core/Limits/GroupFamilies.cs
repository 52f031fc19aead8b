using ActorPortfolio.Text;

namespace ActorPortfolio.Limits;

/// <summary>Counting arguments on groups that share no asset, such as the sectors or the countries.</summary>
internal static class GroupFamilies
{
    /// <summary>Why the groups cannot be met, or null where counting shows no reason.</summary>
    public static string? Clash(PortfolioLimits limits)
    {
        LinearLimit[] groups = [.. limits.Rows.Where(row => row.Group is not null)];
        return groups.Select(group => Clash(group, limits)).Concat(Split(groups).Select(family => Clash(family, limits))).FirstOrDefault(clash => clash is not null);
    }

    private static string? Clash(LinearLimit group, PortfolioLimits limits)
    {
        var members = (int)group.Coefficients.Sum();
        var fewest = LimitsResolver.FewestAt(limits.Cap, group.Least);
        return fewest > members
            ? $"Group '{group.Group}' must hold {Percent.Of(group.Least)}, but its {members} assets in the market can hold {Percent.Of(members * limits.Cap)} at most. Lower its minimum{(members > 0 ? " or raise --max-weight" : "")}."
            : fewest * limits.Floor > group.Most + PortfolioLimits.Dust
            ? $"Group '{group.Group}' may hold {Percent.Of(group.Most)}, but the {fewest} assets that its minimum needs hold {Percent.Of(fewest * limits.Floor)} at --min-weight. Raise its maximum or lower --min-weight."
            : null;
    }

    private static string? Clash(List<LinearLimit> family, PortfolioLimits limits)
    {
        var required = family.FindAll(group => group.Least > 0);
        var least = required.Sum(group => group.Least);
        var fewest = required.Sum(group => LimitsResolver.FewestAt(limits.Cap, group.Least));
        var most = MostCarried(family, limits);
        return least > 1 + PortfolioLimits.Dust
            ? $"The group minimums add up to {Percent.Of(least)}, above 100%: {string.Join(", ", required.Select(group => $"{group.Group} {Percent.Of(group.Least)}"))}. Lower some of them."
            : fewest > limits.MaxAssets
            ? $"The minimums of {NamesOf(required)} need {fewest} assets, but --max-assets and --min-weight allow {limits.MaxAssets}. Allow more assets, or drop some minimums."
            : most < 1 - PortfolioLimits.Dust
            ? $"Under the maximums of {NamesOf(family)}, {limits.MaxAssets} assets of at most {Percent.Of(limits.Cap)} add up to {Percent.Of(most)}, short of 100%. Raise the maximums, --max-assets or --max-weight."
            : null;
    }

    // Each asset carries the cap or what is left of its group's maximum; the portfolio takes the largest such loads.
    private static double MostCarried(List<LinearLimit> family, PortfolioLimits limits)
    {
        var room = family.ConvertAll(group => group.Most);
        var loads = new double[limits.Count];
        for (var asset = 0; asset < loads.Length; asset++)
        {
            var group = family.FindIndex(member => member.Coefficients[asset] > 0);
            loads[asset] = group < 0 ? limits.Cap : Math.Min(limits.Cap, room[group]);
            if (group >= 0)
            {
                room[group] -= loads[asset];
            }
        }

        return loads.OrderDescending().Take(limits.MaxAssets).Sum();
    }

    // Each group leads one family, which takes every later or earlier group that fits, so that the order of the file hides no clash.
    private static IEnumerable<List<LinearLimit>> Split(LinearLimit[] groups)
    {
        var placed = new HashSet<LinearLimit>(ReferenceEqualityComparer.Instance);
        foreach (var leader in groups.Where(group => !placed.Contains(group)))
        {
            var covered = new double[leader.Coefficients.Length];
            List<LinearLimit> family = [];
            foreach (var group in groups.Where(group => !ReferenceEquals(group, leader)).Prepend(leader))
            {
                if (Numerics.Vectors.Dot(covered, group.Coefficients) == 0)
                {
                    Numerics.Vectors.AddScaled(covered, 1, group.Coefficients);
                    family.Add(group);
                    placed.Add(group);
                }
            }

            yield return family;
        }
    }

    private static string NamesOf(List<LinearLimit> groups) => string.Join(", ", groups.Select(group => group.Group));
}
