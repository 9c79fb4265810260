#pragma once

#include <string>
#include <string_view>

namespace forcebench {

// A file that appears whole on commit(), or not at all. Until then the content is in a temporary
// file, which exists only from the first write() or temporary_path(). A symbolic link is followed;
// a device, a pipe or /dev/stdout gets a copy of the content. Every failure is an InputError that
// names the path.
class OutputFile {
 public:
  // Proves that the path can be written, so construct it before a long run.
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  // Without a commit(), leaves the path as it was.
  ~OutputFile();

  const std::string& path() const { return path_; }
  // Fails if the disk, or the limit on the size of files, has no room for that many bytes.
  void require_room(double bytes) const;
  // Unbuffered: pass large pieces.
  void write(std::string_view text);
  // A regular file, for a library that opens its output by name. Close it before commit(); only
  // that library can see its own failed writes.
  const std::string& temporary_path();
  void commit();

 private:
  void find_destination();
  std::string temporary_folder() const;
  void create_temporary();
  void discard_temporary();
  void copy_to_stream();
  void write_all(int descriptor, std::string_view text) const;
  [[noreturn]] void fail(int error) const;

  std::string path_;
  std::string destination_;  // The regular file to replace, unless stream_ is open.
  int stream_ = -1;
  std::string temporary_path_;
  int temporary_ = -1;
};

}  // namespace forcebench
