using System.Diagnostics;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Cli;

/// <summary>The program as users get it: published, and so precompiled.</summary>
internal static class Published
{
    /// <param name="folder">One that holds it already; null to publish the checkout.</param>
    /// <param name="scratch">Takes what is published.</param>
    public static string Program(string? folder, ScratchFolder scratch)
    {
        folder ??= Publish(Path.Combine(Repository.Root, "src", "ActorPortfolio.Cli"), scratch.PathOf("product"));
        return Path.GetFullPath(Path.Combine(folder, "actorportfolio"));
    }

    /// <returns>The folder.</returns>
    public static string Publish(string project, string folder)
    {
        string[] args = ["publish", project, "-c", "Release", "-o", folder];
        using var process = Process.Start(new ProcessStartInfo("dotnet", args) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? folder : throw new InvalidOperationException(output);
    }
}
