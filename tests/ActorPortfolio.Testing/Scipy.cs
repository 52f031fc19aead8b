using System.Diagnostics;
using System.Text.Json;
using Xunit;

namespace ActorPortfolio.Testing;

/// <summary>A theory that needs NumPy and SciPy.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ScipyTheoryAttribute : TheoryAttribute
{
    public ScipyTheoryAttribute() =>
        Skip = Repository.IsCi || Scipy.IsInstalled ? null : "Needs SciPy (Debian: python3-scipy).";
}

/// <summary>Runs the Python scripts that give independent answers.</summary>
internal static class Scipy
{
    private static readonly Lazy<string?> Python = new(() => Array.Find(["/usr/bin/python3", "python3"], HasScipy));

    public static bool IsInstalled => Python.Value is not null;

    /// <param name="script">Its path under tests. It reads and writes JSON.</param>
    /// <param name="question">What it reads.</param>
    public static T Ask<T>(string script, object question)
    {
        var python = Python.Value ?? throw new InvalidOperationException("This needs SciPy (Debian: python3-scipy).");
        var start = new ProcessStartInfo(python, [Path.Combine(Repository.Root, "tests", script)])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        JsonSerializer.Serialize(process.StandardInput.BaseStream, question);
        process.StandardInput.Close();
        return JsonSerializer.Deserialize<T>(process.StandardOutput.BaseStream, JsonSerializerOptions.Web)!;
    }

    private static bool HasScipy(string python)
    {
        try
        {
            var start = new ProcessStartInfo(python, ["-c", "from scipy.optimize import milp"]);
            start.RedirectStandardError = true;
            using var process = Process.Start(start)!;
            process.WaitForExit();
            return process.ExitCode == 0;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }
}
