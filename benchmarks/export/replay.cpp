// Runs the kernel of kernel.cpp on input.txt, and compares its forces with expected.txt.
// Exit status: 0 they agree; 1 they do not; 2 a file cannot be read.

#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>
#include <string>
#include <vector>

// In kernel.cpp. The first arrays are the arguments of its calls.
void run_kernel(char* const* arrays);

namespace {

// The words of a file, without its comments.
class Words {
 public:
  explicit Words(const std::string& path) : path_(path), file_(std::fopen(path.c_str(), "r")) {
    require(file_ != nullptr, "cannot be opened");
  }
  Words(const Words&) = delete;
  Words& operator=(const Words&) = delete;
  ~Words() { std::fclose(file_); }

  void require(bool condition, const char* fault = "is damaged") const {
    if (condition) return;
    std::fprintf(stderr, "%s %s\n", path_.c_str(), fault);
    std::exit(2);
  }

  char* next() {
    require(advance(), "ends too soon");
    return word_;
  }
  void require_end() { require(!advance(), "goes on too long"); }

  std::size_t count() {
    char* end = nullptr;
    const std::size_t value = std::strtoull(next(), &end, 10);
    require(*end == 0 && value < (std::size_t{1} << 31));
    return value;
  }

  double number() {
    char* end = nullptr;
    const double value = std::strtod(next(), &end);
    require(*end == 0 && std::strpbrk(word_, "nN") == nullptr);  // Neither "nan" nor "inf".
    return value;
  }

 private:
  bool advance() {
    while (std::fscanf(file_, "%63s", word_) == 1) {
      if (word_[0] != '#') return true;
      for (int c = 0; c != '\n' && c != EOF;) c = std::fgetc(file_);
    }
    return false;
  }

  std::string path_;
  std::FILE* file_;
  char word_[64] = {};
};

class Memory {
 public:
  explicit Memory(Words& input) : input_(input), sizes_(input.count()) {
    for (std::size_t& bytes : sizes_) {
      bytes = input.count();
      arrays_.push_back(static_cast<char*>(::operator new(bytes, alignment)));
    }
    input.require(!arrays_.empty());
    for (std::size_t index = 0; index < arrays_.size(); ++index)
      fill(arrays_[index], sizes_[index]);
  }
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;
  ~Memory() {
    for (char* array : arrays_) ::operator delete(array, alignment);
  }

  char* const* arrays() const { return arrays_.data(); }

  // Reads "@ARRAY+OFFSET", and tells how many bytes follow that place.
  char* pointer(char*& text, std::size_t& room) const {
    input_.require(*text == '@');
    const std::size_t index = std::strtoull(text + 1, &text, 10);
    input_.require(*text == '+' && index < arrays_.size());
    const std::size_t offset = std::strtoull(text + 1, &text, 10);
    input_.require(offset <= sizes_[index]);
    room = sizes_[index] - offset;
    return arrays_[index] + offset;
  }

 private:
  static constexpr std::align_val_t alignment{64};

  void fill(char* array, std::size_t bytes) {
    for (std::size_t at = 0; at < bytes;) {
      char* text = input_.next();
      std::size_t room = 0;
      const std::uint64_t word = *text == '@'
                                     ? reinterpret_cast<std::uintptr_t>(pointer(text, room))
                                     : std::strtoull(text, &text, 16);
      std::size_t repeats = *text == '*' ? std::strtoull(text + 1, &text, 10) : 1;
      for (; repeats > 0 && at < bytes; --repeats, at += 8)
        std::memcpy(array + at, &word, bytes - at < 8 ? bytes - at : 8);
      input_.require(*text == 0 && repeats == 0);
    }
  }

  Words& input_;
  std::vector<std::size_t> sizes_;
  std::vector<char*> arrays_;
};

// Refuses NaN, infinity and what would overflow when squared. It looks at the bits, since under
// -ffast-math no test of a floating-point value would.
template <class Value, class Bits>
bool add_value(const char* place, Bits exponent_mask, Bits least_refused, double& sum) {
  Bits bits = 0;
  std::memcpy(&bits, place, sizeof bits);
  const volatile Bits exponent = bits & exponent_mask;
  if (exponent >= least_refused) return false;
  Value value = 0;
  std::memcpy(&value, place, sizeof value);
  sum += value;
  return true;
}

struct Atom {
  std::string id;
  double found[3] = {};
  double expected[3] = {};
  double allowed = 0;
  double error = 0;
  bool is_finite = true;

  bool is_right() const { return is_finite && error <= allowed; }
  bool is_worse_than(const Atom& other) const {
    if (is_right() != other.is_right()) return other.is_right();
    return is_finite != other.is_finite ? other.is_finite : error > other.error;
  }
};

struct Forces {
  const char* values = nullptr;
  std::size_t room = 0;
  std::size_t value_bytes = 0;
  std::size_t plane = 0;
  double unit = 0;

  Forces(Words& input, const Memory& memory) {
    char* text = input.next();
    values = memory.pointer(text, room);
    value_bytes = input.count();
    plane = input.count();
    unit = input.number();
    input.require(value_bytes == 4 || value_bytes == 8);
  }

  bool add(std::size_t offset, double& sum) const {
    const char* const place = values + offset * value_bytes;
    return value_bytes == 4
               ? add_value<float, std::uint32_t>(place, 0xFFU << 23, 0xFFU << 23, sum)
               : add_value<double, std::uint64_t>(place, 0x7FFULL << 52, 0x500ULL << 52, sum);
  }

  Atom next_atom(Words& input, Words& expected) const {
    Atom atom;
    for (std::size_t places = input.count(); places > 0; --places) {
      const std::size_t offset = input.count();
      input.require(offset + 2 * plane < room / value_bytes);
      for (int k = 0; k < 3; ++k) atom.is_finite &= add(offset + k * plane, atom.found[k]);
    }
    atom.id = expected.next();
    double squared = 0;
    for (int k = 0; k < 3; ++k) {
      atom.found[k] *= unit;
      atom.expected[k] = expected.number();
      squared += (atom.found[k] - atom.expected[k]) * (atom.found[k] - atom.expected[k]);
    }
    atom.error = std::sqrt(squared);
    atom.allowed = expected.number();
    return atom;
  }
};

// The one that is named, or else the program's own, or else the working one.
std::string data_folder(int argc, char** argv) {
  if (argc > 1) return std::string(argv[1]) + "/";
  std::string own = argv[0];
  own.erase(own.rfind('/') + 1);
  std::FILE* const file = std::fopen((own + "input.txt").c_str(), "r");
  if (file == nullptr) return "";
  std::fclose(file);
  return own;
}

}  // namespace

int main(int argc, char** argv) {
  const std::string folder = data_folder(argc, argv);
  Words input(folder + "input.txt");
  Words expected(folder + "expected.txt");
  const Memory memory(input);
  const Forces forces(input, memory);
  const std::size_t atoms = input.count();
  input.require(atoms > 0);

  run_kernel(memory.arrays());

  Atom worst;
  std::size_t wrong = 0;
  for (std::size_t k = 0; k < atoms; ++k) {
    const Atom atom = forces.next_atom(input, expected);
    if (!atom.is_right()) ++wrong;
    if (k == 0 || atom.is_worse_than(worst)) worst = atom;
  }
  input.require_end();
  expected.require_end();

  if (wrong == 0) {
    std::printf(
        "pass: the forces on all %zu atoms are right; the worst is off by %.2e, allowed %.2e\n",
        atoms, worst.error, worst.allowed);
    return 0;
  }
  std::printf(
      "FAIL: the forces on %zu of %zu atoms are wrong\natom %s should have (%.17g, %.17g, %.17g)\n",
      wrong, atoms, worst.id.c_str(), worst.expected[0], worst.expected[1], worst.expected[2]);
  if (worst.is_finite) {
    std::printf("but has (%.17g, %.17g, %.17g): off by %.2e, allowed %.2e\n", worst.found[0],
                worst.found[1], worst.found[2], worst.error, worst.allowed);
  } else {
    std::printf("but has a NaN, an infinity or a value past 1e77\n");
  }
  return 1;
}
