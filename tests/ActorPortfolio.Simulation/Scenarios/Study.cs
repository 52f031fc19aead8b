using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Numerics;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Simulation;

/// <summary>How a run ends on a node that is in order.</summary>
internal enum Fate
{
    Succeeds,

    /// <summary>Its limits are impossible, which is an outcome like any other.</summary>
    IsRefused,

    Throws,
    ExhaustsMemory,
    KillsItsWorker,
}

/// <summary>An experiment, and the truth about its runs.</summary>
/// <param name="Number">Tells its values from every other study's.</param>
/// <param name="Id">What it is submitted as.</param>
/// <param name="Repetitions">Of each cell.</param>
/// <param name="Cells">Their windows.</param>
/// <param name="CellSeconds">What a run of each cell takes, give or take a fifth.</param>
internal sealed record Study(int Number, string Id, int Repetitions, ExperimentCell[] Cells, double[] CellSeconds)
{
    public ExperimentPlan Plan { get; } = new()
    {
        Name = $"study {Number}",
        DataHash = SimulatedSource.Data.ComputeHash(),
        Repetitions = Repetitions,
        Cells = Cells,
    };

    public string PlanHash => Blob.HashOf(PlanCodec.Encode(Plan));

    public Footprint Footprint { get; init; } = Footprint.Unknown;

    /// <summary>What a run really needs, where the estimate falls short.</summary>
    public long TrueBytes { get; init; }

    public double SecondsToCheck { get; init; }

    /// <summary>Of the runs that do not succeed.</summary>
    public Dictionary<int, Fate> Fates { get; } = [];

    public Fate FateOf(int run) => Fates.GetValueOrDefault(run);

    public double SecondsOf(int run) =>
        CellSeconds[Plan.AddressOf(run).Cell] * (0.8 + (0.4 * Rng.For(Number, run).NextDouble()));

    public double ValueOf(int run, double carried) => Rng.For(Number, ~run).NextDouble() + (carried / 2);

    /// <summary>As one undisturbed thread would find it.</summary>
    public double TrueValueOf(int run) => ValueOf(run, Plan.NeedsPrevious(run) ? TrueValueOf(run - 1) : 0);

    /// <summary>Whether it fails on the best of clusters: by itself, or for want of an earlier window.</summary>
    public bool MustFail(int run) => FateOf(run) != Fate.Succeeds || LacksPrevious(run);

    private bool LacksPrevious(int run) =>
        Plan.NeedsPrevious(run) && (FateOf(run - 1) > Fate.IsRefused || LacksPrevious(run - 1));
}
