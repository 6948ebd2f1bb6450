using RelayBc.Hal.Board;
using RelayBc.Inputs;
using RelayBc.World.Chip;

namespace RelayBc.Bench.Device;

/// <summary>A board's two settings files, in a folder on the PC.</summary>
internal sealed class FolderFlash : ISettingsSlots
{
    private readonly string _folder;

    private FolderFlash(string folder) => _folder = folder;

    /// <summary>With no folder, the flash is empty and in memory.</summary>
    /// <param name="flag">The flag that named the folder.</param>
    public static ISettingsSlots Open(string? folder, string flag)
    {
        try
        {
            return folder == null ? new SimulatedBoard() : new FolderFlash(Directory.CreateDirectory(folder).FullName);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(flag, $"'{folder}' cannot be the folder for the flash: {e.Message}");
        }
    }

    /// <summary>File.Exists hides every error, so a folder that cannot be read would pass for a new board.</summary>
    public byte[]? Read(int slot)
    {
        try
        {
            return File.ReadAllBytes(PathOf(slot));
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    public void Write(int slot, byte[] bytes) => File.WriteAllBytes(PathOf(slot), bytes);

    private string PathOf(int slot) => Path.Combine(_folder, $"relaybc{slot}.bin");
}
