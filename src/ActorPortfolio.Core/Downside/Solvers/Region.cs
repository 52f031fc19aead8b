using ActorPortfolio.Limits;

namespace ActorPortfolio.Downside.Solvers;

/// <summary>
/// The limits on a few assets as bounded columns and linear rows: the budget, the problem's own rows, then turnover.
/// Under a turnover limit an asset that is held now has two columns, what is kept and what is bought.
/// </summary>
/// <param name="Assets">Each column's asset, ascending.</param>
/// <param name="Lower">Each column's least weight.</param>
/// <param name="Upper">Each column's most.</param>
/// <param name="Rows">With a coefficient for each column.</param>
internal sealed record Region(int[] Assets, double[] Lower, double[] Upper, RegionRow[] Rows)
{
    public static Region Empty { get; } = new([], [], [], []);

    public int Count => Assets.Length;

    /// <param name="limits">The problem's limits.</param>
    /// <param name="members">The assets, ascending, each with its least weight and one to start from.</param>
    public static (Region Region, double[] Start) Of(PortfolioLimits limits, ReadOnlySpan<Member> members)
    {
        var count = members.Length;
        foreach (var member in members)
        {
            count += limits.Turnover?.Held[member.Asset] > 0 ? 1 : 0;
        }

        var region = new Region(new int[count], new double[count], new double[count], new RegionRow[1 + limits.Rows.Length + (limits.Turnover is null ? 0 : 1)]);
        var (start, bought, column) = (new double[count], new double[count], 0);
        foreach (var (asset, floor, weight) in members)
        {
            var held = limits.Turnover?.Held[asset] ?? 0;
            if (held > 0)
            {
                (region.Assets[column], region.Lower[column], region.Upper[column], start[column]) = (asset, Math.Min(floor, held), Math.Min(limits.Cap, held), Math.Min(weight, held));
                column++;
            }

            (region.Assets[column], region.Lower[column], region.Upper[column]) = (asset, Math.Max(floor - held, 0), Math.Max(limits.Cap - held, 0));
            (start[column], bought[column]) = (Math.Max(weight - held, 0), 1);
            column++;
        }

        region.Rows[0] = new RegionRow(Array.ConvertAll(region.Assets, _ => 1.0), 1, 1);
        for (var index = 0; index < limits.Rows.Length; index++)
        {
            var row = limits.Rows[index];
            region.Rows[index + 1] = new RegionRow(Array.ConvertAll(region.Assets, asset => row.Coefficients[asset]), row.Least, row.Most);
        }

        if (limits.Turnover is { } turnover)
        {
            region.Rows[^1] = new RegionRow(bought, double.NegativeInfinity, turnover.MostBought);
        }

        return (region, start);
    }

    /// <summary>Adds up each asset's columns, and leaves out the assets without weight.</summary>
    public (int[] Assets, double[] Weights) Holdings(ReadOnlySpan<double> columns, double cap)
    {
        var (assets, weights, count) = (new int[Count], new double[Count], 0);
        for (var column = 0; column < Count; column++)
        {
            (assets[count], weights[count]) = (Assets[column], Math.Min(cap, weights[count] + Math.Clamp(columns[column], Lower[column], Upper[column])));
            if (column + 1 == Count || Assets[column + 1] != Assets[column])
            {
                (weights[count], count) = weights[count] > PortfolioLimits.Dust ? (weights[count], count + 1) : (0, count);
            }
        }

        return (assets[..count], weights[..count]);
    }
}

internal sealed record RegionRow(double[] Coefficients, double Lower, double Upper);

/// <param name="Asset">An asset that a solve may use.</param>
/// <param name="Floor">Its least weight.</param>
/// <param name="Weight">The weight to start from.</param>
internal readonly record struct Member(int Asset, double Floor, double Weight);
