namespace ActorPortfolio.Simulation;

/// <summary>How often messages and statements go wrong. Each is a chance from 0 to 1.</summary>
internal sealed record Weather
{
    public static Weather Calm { get; } = new();

    public double Loss { get; init; }

    public double Duplication { get; init; }

    /// <summary>Of up to 8 s, which is longer than a caller waits, so later messages overtake.</summary>
    public double Delay { get; init; }

    /// <summary>Half of these fail after they have taken effect.</summary>
    public double StoreErrors { get; init; }

    /// <summary>Of up to 3 s.</summary>
    public double StoreDelay { get; init; }
}

/// <summary>What things take when nothing goes wrong, in seconds.</summary>
internal sealed record Costs
{
    /// <summary>One way over the network.</summary>
    public double Latency { get; init; } = 0.00025;

    /// <summary>The coordinator's processor time for a call, which it spends on one call after another.</summary>
    public double Call { get; init; }

    /// <summary>What each outcome in a report adds to that.</summary>
    public double Outcome { get; init; }

    /// <summary>A worker's processor time for hosting a run, besides computing it.</summary>
    public double Hosting { get; init; }

    public double Statement { get; init; } = 0.002;

    /// <summary>What each outcome adds to a write of the journal.</summary>
    public double OutcomeWritten { get; init; }
}
