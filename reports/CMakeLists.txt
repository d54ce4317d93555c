add_library(stencil_reports STATIC anonymity.cpp baseline_file.cpp baseline_names.cpp causes.cpp
            comparison.cpp csv.cpp first_release.cpp html.cpp html_causes.cpp images.cpp junit.cpp
            lists.cpp markdown.cpp output_folder.cpp outputs.cpp page_data.cpp records.cpp
            results_file.cpp status.cpp summary.cpp terminal_text.cpp verdict.cpp)
set_target_properties(stencil_reports PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(stencil_reports PUBLIC stencil_base stencil_vocabulary
                      PRIVATE stb_headers)
stencil_embed(stencil_reports FUNCTION pageFile HEADER reports/page_files.hpp
              FILES page/report.html page/report.css page/dom.js page/data.js page/viewer.js
                    page/failures.js page/matrix.js page/exhibits.js page/main.js)

stencil_add_tests(reports_tests LIBRARIES stencil_reports SOURCES lists_test.cpp summary_test.cpp)
