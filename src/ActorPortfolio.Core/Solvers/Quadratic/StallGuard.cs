namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>A limit of the active-set method: a variable's bound or kink, or a row.</summary>
internal readonly record struct Constraint(bool IsRow, int Index)
{
    public static Constraint OfVariable(int variable) => new(IsRow: false, variable);

    public static Constraint OfRow(int row) => new(IsRow: true, row);
}

/// <summary>Keeps the active-set method from going round in circles at a degenerate corner.</summary>
internal sealed class StallGuard
{
    private const int MostStalledSteps = 30;

    private readonly List<Constraint> futile = [];
    private Constraint? lastReleased;
    private int stalledSteps;

    /// <summary>After many steps of no length, releasing the first candidate cannot cycle (Bland's rule).</summary>
    public bool TakesFirstCandidate => stalledSteps >= MostStalledSteps;

    public void Reset()
    {
        futile.Clear();
        lastReleased = null;
        stalledSteps = 0;
    }

    public bool IsFutile(Constraint constraint) => futile.Count > 0 && futile.Contains(constraint);

    public void NoteRelease(Constraint constraint) => lastReleased = constraint;

    /// <param name="moved">Whether the step had any length.</param>
    /// <param name="blocker">What stopped it, if anything.</param>
    public void NoteStep(bool moved, Constraint? blocker)
    {
        if (moved)
        {
            Reset();
            return;
        }

        // A limit that blocks at once after its release was released on rounding noise.
        if (blocker is { } stopped && stopped == lastReleased)
        {
            futile.Add(stopped);
        }

        stalledSteps++;
        lastReleased = null;
    }
}
