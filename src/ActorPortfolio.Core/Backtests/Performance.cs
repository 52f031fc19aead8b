using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Backtests;

/// <summary>The figures of a series of realised returns. Rates are yearly.</summary>
internal sealed record Performance
{
    /// <summary>Null without risk.</summary>
    public double? Sharpe { get; init; }

    /// <summary>The mean return times the periods in a year.</summary>
    public double ExpectedReturn { get; init; }

    public double Risk { get; init; }

    public double MaxDrawdown { get; init; }

    /// <summary>The mean turnover of a rebalance. The first purchase from cash is not one.</summary>
    public double Turnover { get; init; }

    /// <summary>The compounded yearly growth rate.</summary>
    public double Growth { get; init; }

    /// <summary>All that trading and borrowing shares cost, as a fraction of the starting wealth.</summary>
    public double Costs { get; init; }

    /// <summary>The part of <see cref="Costs"/> that was paid for borrowing shares.</summary>
    public double BorrowCosts { get; init; }

    /// <summary>How the returns stand to the benchmark's; null without any of those.</summary>
    public RelativeFigures? Relative { get; init; }

    /// <summary>Each period's.</summary>
    public double[] Returns { get; init; } = [];

    /// <summary>The share of the MARR that falls on one period.</summary>
    public double PeriodMarr { get; init; }

    /// <summary>1, then the wealth after each period.</summary>
    public required IReadOnlyList<double> Wealth { get; init; }

    /// <summary>The fall from the peak so far, for each entry of <see cref="Wealth"/>.</summary>
    public required IReadOnlyList<double> Drawdown { get; init; }

    public double TotalReturn => Wealth[^1] - 1;

    public static Performance Of(ReadOnlySpan<double> returns, int periodsPerYear, double marr)
    {
        var wealth = new double[returns.Length + 1];
        var drawdown = new double[returns.Length + 1];
        wealth[0] = 1;
        var peak = 1.0;
        var sum = 0.0;
        for (var period = 0; period < returns.Length; period++)
        {
            sum += returns[period];
            wealth[period + 1] = wealth[period] * (1 + returns[period]);
            peak = Math.Max(peak, wealth[period + 1]);
            drawdown[period + 1] = 1 - (wealth[period + 1] / peak);
        }

        var mean = sum / returns.Length;
        var squares = 0.0;
        foreach (var value in returns)
        {
            squares += (value - mean) * (value - mean);
        }

        var risk = returns.Length > 1 ? Math.Sqrt(periodsPerYear * squares / (returns.Length - 1)) : 0;
        var yearlyFactor = PortableMath.Pow(wealth[^1], (double)periodsPerYear / returns.Length);
        return new Performance
        {
            // Returns that are constant but for rounding have no ratio.
            Sharpe = risk > 1e-12 ? ((periodsPerYear * mean) - marr) / risk : null,
            ExpectedReturn = periodsPerYear * mean,
            Risk = risk,
            MaxDrawdown = drawdown.Max(),
            Growth = Math.Min(double.MaxValue, yearlyFactor - 1),
            Returns = returns.ToArray(),
            PeriodMarr = marr / periodsPerYear,
            Wealth = wealth,
            Drawdown = drawdown,
        };
    }

    /// <summary>Some returns, less the MARR that these are held to.</summary>
    public double[] Excess(double[] returns) => Array.ConvertAll(returns, value => value - PeriodMarr);
}
