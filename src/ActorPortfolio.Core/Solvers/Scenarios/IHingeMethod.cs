namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Minimises a linear term plus Σ slope · max(0, hinge) over the subproblem of an <see cref="ActiveSet"/>, where each
/// hinge is linear too. It leaves its answer in that set's point.
/// </summary>
internal interface IHingeMethod
{
    /// <summary>Moves to a feasible point. Without one, the duals are those of the least breach.</summary>
    bool FindFeasible();

    /// <summary>Forgets the hinges, and sets the slope of the next ones.</summary>
    void Clear(double hingeSlope);

    /// <summary>Adds the hinge offset + row · point, whose coefficients should be of the order of 1.</summary>
    void Add(ReadOnlySpan<double> row, double offset);

    /// <summary>Goes on from the present point, which must be feasible.</summary>
    void Minimise(ReadOnlySpan<double> linear);

    /// <summary>The dual solution: the slope that each hinge has at the optimum.</summary>
    double[] HingeDuals();

    /// <summary>Each row's dual times a factor: positive at a lower limit, negative at an upper one.</summary>
    double[] RowDuals(double factor);

    /// <summary>The same for the caps on risk; null for a method that knows none.</summary>
    CapDuals? CapDuals(double factor) => null;
}
