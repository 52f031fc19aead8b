using Xunit;

namespace ActorPortfolio.Testing;

/// <summary>A fact that reads <c>../shared</c>.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repository.ReasonToSkipSharedData;
}

/// <summary>A theory that reads <c>../shared</c>.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repository.ReasonToSkipSharedData;
}
