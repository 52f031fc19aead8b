namespace ActorPortfolio.EndToEnd.Tests.Commands;

/// <summary>A fact that sends signals.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PosixFactAttribute : FactAttribute
{
    public PosixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs POSIX signals." : null;
}
