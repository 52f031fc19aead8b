namespace ActorPortfolio.Search;

/// <summary>
/// The finer settings of the searches, which the table of options explains. Each search tunes or defaults a null.
/// </summary>
internal sealed record SearchParameters
{
    public Topology Topology { get; init; }

    public int Migrants { get; init; } = 1;

    public Emigrants Emigrants { get; init; }

    public int? ExchangeEvery { get; init; }

    public Replacement Replacement { get; init; }

    public int? Patience { get; init; }

    public long? ProofNodes { get; init; }

    public double? MoveSize { get; init; }

    public double? InitialTemperature { get; init; }

    public double? FinalTemperature { get; init; }

    public double Cooling { get; init; } = 0.95;

    public int? ChainLength { get; init; }

    public int? MaxChainLength { get; init; }

    public double? ChainGrowth { get; init; }

    public double InitialAcceptance { get; init; } = 0.95;

    public double FinalAcceptance { get; init; } = 0.01;

    public double Exploration { get; init; } = 0.99;

    public int PilotRuns { get; init; } = 30;

    public double PilotInitialTemperature { get; init; } = 100;

    public double PilotFinalTemperature { get; init; } = 0.00001;

    public int PilotChainLength { get; init; } = 100;

    public double ToleranceDecay { get; init; } = 0.96;

    public double ToleranceDecayStart { get; init; } = 0.9;

    public int? Thresholds { get; init; }

    public int? ThresholdMoves { get; init; }

    public int? Population { get; init; }

    public int Generations { get; init; } = 100;

    public double MutationRate { get; init; } = 0.08;

    public double GainTolerance { get; init; } = 1e-9;

    public int GilliSamples { get; init; } = 1000;
}
