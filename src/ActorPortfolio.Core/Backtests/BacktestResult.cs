using ActorPortfolio.Options;
using ActorPortfolio.Text;

namespace ActorPortfolio.Backtests;

/// <summary>What one walk forward earned, beside equal weights.</summary>
/// <param name="Windows">Each decision, in order.</param>
/// <param name="OutOfSample">The strategy over all periods held, net of costs.</param>
/// <param name="EqualWeight">Equal weights in all that had a price, on the same dates at the same cost.</param>
/// <param name="Dates">The first decision's date, then that of each period held; null without dates.</param>
/// <param name="PeriodsPerYear">The factor that makes the figures yearly.</param>
/// <param name="Warnings">What the user should know of the data and the windows.</param>
internal sealed record BacktestResult(
    IReadOnlyList<BacktestWindow> Windows,
    Performance OutOfSample,
    Performance EqualWeight,
    IReadOnlyList<DateOnly>? Dates,
    int PeriodsPerYear,
    IReadOnlyList<string> Warnings) : HeldOutResult(OutOfSample, EqualWeight, PeriodsPerYear, Warnings)
{
    public override IReadOnlyList<int> PeriodKeys => Dates is null
        ? [.. Enumerable.Range(Windows[0].FirstPeriod, OutOfSample.Returns.Length)]
        : [.. Dates.Skip(1).Select(date => date.DayNumber)];

    /// <summary>The mean of the Sharpe ratios that the windows' own histories promised.</summary>
    public double? InSampleSharpe => Windows.Average(window => window.Result?.Sharpe);

    public string? BenchmarkName { get; init; }

    /// <summary>When the strategy lost all its wealth; null if it never did.</summary>
    public WipeOut? WipeOut { get; init; }

    /// <summary>The mean of the tracking errors that the windows' own histories promised.</summary>
    public double? InSampleTrackingError => Windows.Average(window => window.Result?.TrackingError);

    /// <summary>Whether the strategy's aim was a small tracking error, by which it is then judged.</summary>
    public bool Tracks => Windows.Any(window => window.Result is { } result && ObjectiveTable.Tracks(result.Objective));

    public bool HasShorts => Windows.Any(window => window.Shorts > 0);

    public int FailedWindows => Windows.Count(window => window.Result is null);
}

/// <summary>The period whose loss took all the wealth.</summary>
/// <param name="Period">Its number; the data's first return is period 1.</param>
/// <param name="Date">Its date; null without dates.</param>
internal sealed record WipeOut(int Period, DateOnly? Date)
{
    public string When => Date is { } day ? $"on {Phrases.Iso(day)}" : $"in period {Phrases.Whole(Period)}";
}

/// <summary>One decision and what came of it.</summary>
internal sealed record BacktestWindow
{
    /// <summary>The last date that the decision knew, at whose prices it traded.</summary>
    public DateOnly? Decided { get; init; }

    /// <summary>The date of the first period held.</summary>
    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    /// <summary>The number of the first period held; the data's first return is period 1.</summary>
    public int FirstPeriod { get; init; }

    public int Periods { get; init; }

    /// <summary>The weights after the trades, highest first. A window without a portfolio keeps what it can.</summary>
    public required IReadOnlyList<KeyValuePair<string, double>> Weights { get; init; }

    /// <summary>The number of holdings, without CASH.</summary>
    public int Held { get; init; }

    /// <summary>The sum of the long weights, without CASH.</summary>
    public double Longs { get; init; }

    /// <summary>The size of the short weights, without CASH.</summary>
    public double Shorts { get; init; }

    /// <summary>The holdings that had no price on the day, and so were left as they were.</summary>
    public IReadOnlyList<string> Halted { get; init; } = [];

    /// <summary>The holdings that were closed at their last price, because their prices had ended.</summary>
    public IReadOnlyList<string> Ended { get; init; } = [];

    /// <summary>The search's result, in sample; null where it found no portfolio.</summary>
    public OptimizeResult? Result { get; init; }

    public string? Error { get; init; }

    /// <summary>Whether no wealth is left at its end.</summary>
    public bool IsWipedOut { get; init; }

    public string Status => IsWipedOut ? "wiped-out" : Result?.Status ?? "failed";

    /// <summary>Whether only cash was held before, so that the trades are a first purchase.</summary>
    public bool FromCash { get; init; }

    public double Turnover { get; init; }

    /// <summary>The cost of the trades, as a fraction of wealth.</summary>
    public double Cost { get; init; }

    /// <summary>What its short positions cost, as a fraction of the wealth at its decision.</summary>
    public double BorrowCost { get; init; }

    /// <summary>The return over the whole window, net of its costs.</summary>
    public double Return { get; init; }

    /// <summary>The yearly Sharpe ratio of the window's own periods; null with only one, or without risk.</summary>
    public double? OutOfSampleSharpe { get; init; }

    /// <summary>The yearly tracking error of the window's own periods; null without the benchmark's returns.</summary>
    public double? TrackingError { get; init; }

    /// <summary>The benchmark's return over the whole window; null where it is not known.</summary>
    public double? BenchmarkReturn { get; init; }
}
