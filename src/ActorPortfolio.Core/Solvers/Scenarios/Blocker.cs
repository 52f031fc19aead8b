namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>The limit that stops a move.</summary>
/// <param name="Constraint">A column's bound or a row, numbered as in <see cref="ActiveSet.Slots"/>.</param>
/// <param name="Exit">The way that it may be left again.</param>
/// <param name="Step">How far the move gets.</param>
internal readonly record struct Blocker(int Constraint, int Exit, double Step)
{
    private const int NoConstraint = -1;

    public static Blocker None => new(NoConstraint, Exit: 0, double.PositiveInfinity);

    public bool Exists => Constraint != NoConstraint;
}
