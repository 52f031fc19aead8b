namespace ActorPortfolio.Numerics;

/// <summary>The tolerances that more than one part must agree on, from the finest to the coarsest.</summary>
internal static class Tolerances
{
    /// <summary>Two costs that differ by less than this share are the same but for rounding.</summary>
    public const double CostRounding = 1e-13;

    /// <summary>A weight, or a breach of a limit, below this is rounding.</summary>
    public const double Dust = 1e-12;

    /// <summary>The quadratic engine takes a row for met within this.</summary>
    public const double QuadraticBreach = 1e-11;

    /// <summary>No engine gives a portfolio that breaks a row by more than this.</summary>
    public const double SolvedBreach = 1e-10;

    /// <summary>The final check of every answer allows this, which is more than any engine does.</summary>
    public const double CheckedBreach = 1e-9;

    /// <summary>Branch and bound closes a node that cannot gain more than this share.</summary>
    public const double NodeGap = 1e-9;

    /// <summary>An answer within this share of its bound is called optimal.</summary>
    public const double OptimalGap = 1e-8;
}
