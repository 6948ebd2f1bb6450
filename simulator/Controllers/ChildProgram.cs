using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using RelayBc.Inputs;
using RelayBc.Simulator.Output;

namespace RelayBc.Simulator.Controllers;

/// <summary>A user's program, started without a shell, that answers each line with a line.</summary>
internal sealed class ChildProgram : IDisposable
{
    public const string Flag = "--controller";
    public const string TimeoutFlag = "--controller-timeout";

    private static readonly TimeSpan TimeToExit = TimeSpan.FromSeconds(2);

    private readonly Process _process;
    private readonly TimeSpan _timeout;
    private readonly Terminal _terminal;
    private readonly Task _messages;
    private readonly char[] _buffer = new char[4096];
    private bool _isStuck;

    public ChildProgram(string[] words, TimeSpan timeout, Terminal terminal)
    {
        (_timeout, _terminal) = (timeout, terminal);
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            UseShellExecute = false,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        };
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new InputException(
                Flag,
                $"cannot start {words[0]}: {new Win32Exception(e.NativeErrorCode).Message}. "
                + "No shell is used; for a script, name its interpreter, as in \"python3 mine.py\"");
        }

        _messages = Task.Factory.StartNew(PassOnMessages, TaskCreationOptions.LongRunning);
    }

    /// <summary>The program and its arguments. Double quotes keep a word with spaces whole.</summary>
    public static string[] Words(string command)
    {
        string[] words =
            File.Exists(command) ? [Path.GetFullPath(command)] : [.. CommandLineParser.SplitCommandLine(command)];
        return words is [{ Length: > 0 }, ..] ? words : throw new InputException(Flag, "the value names no program");
    }

    /// <param name="line">Without its end.</param>
    /// <param name="place">What an error is said to be of.</param>
    public string Exchange(string line, string place)
    {
        // The write is timed too, as a program that does not read lets the pipe fill.
        Task<string?> exchange = Task.Run(() => WriteAndRead(line));
        _isStuck = true;
        if (!exchange.Wait(_timeout, _terminal.Cancel))
        {
            throw new InputException(
                place,
                $"the program gave no answer in {_timeout.TotalSeconds:G4} s. It must end each line and flush it; "
                + $"if it is only slow, raise {TimeoutFlag}");
        }

        _isStuck = false;
        string answer = exchange.Result?.Trim() ?? throw Ended(place);
        return answer.Length <= TextFile.MaxLineLength
            ? answer
            : throw new InputException(place, $"the answer is over {TextFile.MaxLineLength} characters long");
    }

    /// <summary>The end of its input tells the program to finish. One that does not is stopped.</summary>
    public void Dispose()
    {
        if (!_isStuck)
        {
            CloseInput();
        }

        if (_isStuck || !_process.WaitForExit(TimeToExit))
        {
            _process.Kill(entireProcessTree: true);
        }

        _messages.Wait(TimeToExit);
        _process.Dispose();
    }

    /// <summary>All that has come by the end of a line; null if the program has closed either pipe.</summary>
    private string? WriteAndRead(string line)
    {
        try
        {
            _process.StandardInput.Write(line + "\n");
            var answer = new StringBuilder();
            while (_process.StandardOutput.Read(_buffer) is > 0 and var count)
            {
                answer.Append(_buffer, 0, count);
                if (_buffer.AsSpan(0, count).Contains('\n') || answer.Length > 2 * TextFile.MaxLineLength)
                {
                    return answer.ToString();
                }
            }

            return null;
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException)
        {
            return null;
        }
    }

    private InputException Ended(string place)
    {
        bool exited = _process.WaitForExit(TimeToExit);

        // Ctrl-C reaches the program too.
        _terminal.Cancel.ThrowIfCancellationRequested();
        string how = exited ? $"ended with exit code {_process.ExitCode}" : "closed its input or output";
        return new InputException(place, $"the program {how} before it answered");
    }

    private void CloseInput()
    {
        try
        {
            _process.StandardInput.Close();
        }
        catch (IOException)
        {
            // The program has gone already.
        }
    }

    private void PassOnMessages()
    {
        char[] text = new char[4096];
        while (_process.StandardError.Read(text) is > 0 and var count)
        {
            _terminal.Error.Write(new string(text, 0, count));
        }
    }
}
