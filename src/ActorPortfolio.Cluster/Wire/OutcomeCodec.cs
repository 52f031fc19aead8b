using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>An instance shares names between the outcomes it decodes, which halves the memory of a large experiment.</summary>
internal sealed class OutcomeCodec
{
    private readonly HashSet<string> texts = [];

    public static OutcomeRecord Encode(RunOutcome outcome, double computeSeconds)
    {
        var record = new OutcomeRecord
        {
            Run = outcome.Run,
            Result = outcome.Result is { } result ? Encode(result) : null,
            Carried = outcome.Carried.Count > 0 ? Encode(outcome.Carried) : null,
            ProductVersion = outcome.Release,
            ComputeSeconds = computeSeconds,
        };
        if (outcome.Error is { } error)
        {
            record.Error = error;
        }

        return record;
    }

    public static StopRecord Encode(StopReason reason) =>
        reason != StopReason.Interrupted ? (StopRecord)reason : throw new ArgumentException("An interrupted run is never recorded.", nameof(reason));

    /// <param name="run">The run.</param>
    /// <param name="result">Its best portfolio and bound so far.</param>
    /// <param name="nodes">The relaxations that its proof has solved.</param>
    public static InterimRecord EncodeInterim(int run, OptimizeResult result, long nodes)
    {
        // A trace would make every report large, and the run's outcome will have it.
        var record = Encode(result with { StoppedBy = StopReason.Completed, Trace = null });
        record.StoppedBy = StopRecord.Interrupted;
        if (result.Trace is not null)
        {
            record.Warnings.Add("--trace is left out of an answer so far. The run's result has it once the run ends.");
        }

        return new InterimRecord { Run = run, Result = record, Nodes = nodes };
    }

    public UnfinishedProof Decode(InterimRecord record) => new(record.Run, Decode(record.Result), record.Nodes);

    public RunOutcome Decode(OutcomeRecord record)
    {
        var result = record.Result is null ? null : Decode(record.Result);
        var error = record.HasError ? Shared(record.Error) : null;
        return new(record.Run, result, error, Decode(record.Carried))
        {
            Release = Shared(record.ProductVersion),
            IsSetAside = record.SetAside,
        };
    }

    private static NamedNumbers Encode(IReadOnlyList<KeyValuePair<string, double>> pairs) =>
        new() { Names = { pairs.Select(pair => pair.Key) }, Numbers = { pairs.Select(pair => pair.Value) } };

    private static ResultRecord Encode(OptimizeResult result)
    {
        var record = new ResultRecord
        {
            Algorithm = result.Algorithm,
            Objective = result.Objective,
            Seed = result.Seed,
            Value = result.Value,
            ExpectedReturn = result.ExpectedReturn,
            Risk = result.Risk,
            Weights = new() { Names = { result.Holdings.Select(held => held.Asset) }, Numbers = { result.Holdings.Select(held => held.Weight) } },
            RiskShares = { result.Holdings.Select(held => held.RiskShare) },
            Optimal = result.IsOptimal,
            Evaluations = result.Evaluations,
            Epochs = result.Epochs,
            Seconds = result.Seconds,
            StoppedBy = Encode(result.StoppedBy),
            MarketAssets = result.Market.Assets,
            MarketPeriods = result.Market.Periods,
            PeriodsPerYear = result.Market.PeriodsPerYear,
            Warnings = { result.Warnings },
            Parameters = Encode(result.Parameters),
            Trace = TraceCodec.Encode(result.Trace),
            BindingLimits = { result.BindingLimits.Select(Encode) },
            ConvergenceEvaluations = { result.Convergence.Select(point => point.Evaluations) },
            ConvergenceValues = { result.Convergence.Select(point => point.Value) },
        };
        IfGiven(result.Sharpe, value => record.Sharpe = value);
        IfGiven(result.AverageCorrelation, value => record.AverageCorrelation = value);
        IfGiven(result.Bound, value => record.Bound = value);
        IfGiven(result.Gap, value => record.Gap = value);
        IfGiven(result.Lambda, value => record.Lambda = value);
        IfGiven(result.Turnover, value => record.Turnover = value);
        IfGiven(result.TrackingError, value => record.TrackingError = value);
        IfGiven(result.Beta, value => record.Beta = value);
        IfGiven(result.InformationRatio, value => record.InformationRatio = value);
        IfGiven(result.Market.From, date => record.MarketFrom = date.DayNumber);
        IfGiven(result.Market.To, date => record.MarketTo = date.DayNumber);
        return record;
    }

    private static BindingLimitRecord Encode(BindingLimit limit)
    {
        var record = new BindingLimitRecord
        {
            Name = limit.Name,
            IsMaximum = limit.IsMaximum,
            Limit = limit.Limit,
            Unit = (int)limit.Unit,
        };
        IfGiven(limit.Gain, gain => record.Gain = gain);
        return record;
    }

    private static void IfGiven<T>(T? value, Action<T> set)
        where T : struct
    {
        if (value is { } given)
        {
            set(given);
        }
    }

    private OptimizeResult Decode(ResultRecord record) => new()
    {
        Algorithm = Shared(record.Algorithm),
        Objective = Shared(record.Objective),
        Seed = record.Seed,
        Value = record.Value,
        Sharpe = record.HasSharpe ? record.Sharpe : null,
        ExpectedReturn = record.ExpectedReturn,
        Risk = record.Risk,
        AverageCorrelation = record.HasAverageCorrelation ? record.AverageCorrelation : null,
        Holdings = Decode(record.Weights).Select((held, index) => new Holding(held.Key, held.Value, record.RiskShares[index])).ToArray(),
        IsOptimal = record.Optimal,
        Bound = record.HasBound ? record.Bound : null,
        Gap = record.HasGap ? record.Gap : null,
        Evaluations = record.Evaluations,
        Epochs = record.Epochs,
        Seconds = record.Seconds,
        StoppedBy = (StopReason)record.StoppedBy,
        Market = new MarketSummary(
            record.MarketAssets,
            record.MarketPeriods,
            record.HasMarketFrom ? DateOnly.FromDayNumber(record.MarketFrom) : null,
            record.HasMarketTo ? DateOnly.FromDayNumber(record.MarketTo) : null,
            record.PeriodsPerYear),
        Warnings = record.Warnings.Select(Shared).ToArray(),
        Parameters = Decode(record.Parameters),
        Lambda = record.HasLambda ? record.Lambda : null,
        Turnover = record.HasTurnover ? record.Turnover : null,
        TrackingError = record.HasTrackingError ? record.TrackingError : null,
        Beta = record.HasBeta ? record.Beta : null,
        InformationRatio = record.HasInformationRatio ? record.InformationRatio : null,
        Trace = TraceCodec.Decode(record.Trace),
        BindingLimits = record.BindingLimits.Select(Decode).ToArray(),
        Convergence = record.ConvergenceEvaluations.Select((evaluations, index) => new ConvergencePoint(evaluations, record.ConvergenceValues[index])).ToArray(),
    };

    private BindingLimit Decode(BindingLimitRecord record) => new(
        Shared(record.Name),
        record.IsMaximum,
        record.Limit,
        (LimitUnit)record.Unit,
        record.HasGain ? record.Gain : null);

    private KeyValuePair<string, double>[] Decode(NamedNumbers? pairs) =>
        pairs is null ? [] : [.. pairs.Names.Select((name, index) => KeyValuePair.Create(Shared(name), pairs.Numbers[index]))];

    private string Shared(string text) =>
        texts.TryGetValue(text, out var known) || !texts.Add(text) ? known ?? text : text;
}
