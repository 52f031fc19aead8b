using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Interior;

/// <summary>The convex function Constant + Slopes'z + z'·Curvature·z / 2.</summary>
/// <param name="Slopes">One for each variable.</param>
/// <param name="Constant">Its value at zero.</param>
/// <param name="Curvature">Row by row; null for a linear function.</param>
internal sealed record Form(double[] Slopes, double Constant, double[]? Curvature = null)
{
    /// <summary>Writes its gradient at a point, and gives its value there.</summary>
    public double Differentiate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Slopes.CopyTo(gradient);
        if (Curvature is null)
        {
            return Constant + Vectors.Dot(Slopes, point);
        }

        for (var row = 0; row < Slopes.Length; row++)
        {
            gradient[row] += Vectors.Dot(point, Curvature.AsSpan(row * Slopes.Length));
        }

        return Constant + ((Vectors.Dot(Slopes, point) + Vectors.Dot(gradient, point)) / 2);
    }

    public double At(ReadOnlySpan<double> point) =>
        Curvature is null ? Constant + Vectors.Dot(Slopes, point) : Differentiate(point, new double[Slopes.Length]);

    /// <summary>A multiple of its linear part.</summary>
    public Form Times(double factor) => new(Array.ConvertAll(Slopes, slope => factor * slope), factor * Constant);

    /// <summary>The same function of some variables, with the others fixed.</summary>
    /// <param name="free">The variables that are left.</param>
    /// <param name="pinned">The value of each of the others, and zero for those that are left.</param>
    public Form Restricted(int[] free, double[] pinned)
    {
        if (Curvature is null)
        {
            return new Form(Vectors.Gathered(Slopes, free), At(pinned));
        }

        var gradient = new double[Slopes.Length];
        var constant = Differentiate(pinned, gradient);
        var curvature = new double[free.Length * free.Length];
        for (var row = 0; row < free.Length; row++)
        {
            Vectors.Gather(Curvature.AsSpan(free[row] * Slopes.Length), free, curvature.AsSpan(row * free.Length));
        }

        return new Form(Vectors.Gathered(gradient, free), constant, curvature);
    }
}

/// <summary>
/// A cost of Up for each unit that a form is above zero, and of Down for each unit below. That is a period's hinge, and
/// with a steep enough slope a limit.
/// </summary>
internal sealed record Kink(Form Form, double Up, double Down = 0)
{
    /// <summary>Whether it costs Up times half the square of what the form is above zero instead.</summary>
    public bool IsSquared { get; init; }

    /// <summary>Whether any cost of it is a breach.</summary>
    public bool IsLimit { get; init; }

    public double CostAt(double value)
    {
        var above = Math.Max(value, 0);
        return IsSquared ? Up * above * above / 2 : (Up * above) + (Down * Math.Max(-value, 0));
    }
}

/// <summary>The least of a form and some kinks within a box. Its figures should be of the order of 1.</summary>
internal sealed record Programme(double[] Lower, double[] Upper, Form Objective, Kink[] Kinks)
{
    /// <summary>Without the limits.</summary>
    public double CostAt(double[] point) =>
        Objective.At(point) + Kinks.Where(kink => !kink.IsLimit).Sum(kink => kink.CostAt(kink.Form.At(point)));

    /// <summary>The limits' breaches together.</summary>
    public double BreachAt(double[] point) =>
        Kinks.Where(kink => kink.IsLimit).Sum(kink => kink.CostAt(kink.Form.At(point)) / kink.Up);

    /// <inheritdoc cref="Form.Restricted"/>
    public Programme Restricted(int[] free, double[] pinned) => new(
        Vectors.Gathered(Lower, free),
        Vectors.Gathered(Upper, free),
        Objective.Restricted(free, pinned),
        Array.ConvertAll(Kinks, kink => kink with { Form = kink.Form.Restricted(free, pinned) }));
}
